package org.cellbroadcast.sim;

import static java.util.stream.Collectors.groupingBy;

import io.netty.channel.EventLoopGroup;
import java.net.InetSocketAddress;
import java.time.Clock;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.BiFunction;
import org.cellbroadcast.aper.Pdu;
import org.cellbroadcast.area.Cell;
import org.cellbroadcast.area.CellId;
import org.cellbroadcast.area.RadioNode;
import org.cellbroadcast.sim.radio.RadioNetwork;
import org.cellbroadcast.transport.Transport;

/** A radio network behind pools of MMEs that listen on real sockets. */
public final class Simulator implements AutoCloseable {
    private final Layout layout;
    private final Options options;
    private final RadioNetwork radio;
    private final EventLoopGroup loops = Transport.newLoops("sim", 1);
    private final Map<String, Mme> mmes = new LinkedHashMap<>();

    /** The MMEs take ports from the first on, or any free ones when that is 0. */
    public record Options(Transport transport, String address, int firstPort, int mmesPerPool) {
        public static Options onLoopback(Transport transport) {
            return new Options(transport, "127.0.0.1", 0, 2);
        }
    }

    /** The body with which a CBC is given one of the MMEs as a peer. */
    public record PeerRequest(String protocol, String transport, String host, int port, String pool) {}

    public Simulator(Layout layout, Options options, Clock clock) {
        options.transport().missing().ifPresent(missing -> {
            throw new IllegalArgumentException(missing);
        });
        this.layout = layout;
        this.options = options;
        radio = new RadioNetwork(layout.cells(), clock);
        try {
            for (String pool : layout.pools()) {
                for (int member = 1; member <= options.mmesPerPool(); member++) {
                    int port = options.firstPort() == 0 ? 0 : options.firstPort() + mmes.size();
                    InetSocketAddress address = new InetSocketAddress(options.address(), port);
                    String name = pool + "-" + member;
                    mmes.put(name, new Mme(name, pool, radio, options.transport(), address, loops.next()));
                }
            }
        } catch (RuntimeException e) {
            close();
            throw e;
        }
    }

    public Layout layout() {
        return layout;
    }

    public RadioNetwork radio() {
        return radio;
    }

    public List<Mme> mmes() {
        return List.copyOf(mmes.values());
    }

    public Mme mme(String name) {
        Mme mme = mmes.get(name);
        if (mme == null) {
            throw new IllegalArgumentException("there is no such MME; there are " + mmes.keySet());
        }
        return mme;
    }

    public PeerRequest peerRequest(Mme mme) {
        return new PeerRequest(
                "sbcap",
                options.transport().name().toLowerCase(Locale.ROOT),
                options.address(),
                mme.port(),
                mme.pool());
    }

    /** The cells stop broadcasting, and their eNBs report it through every MME that they are connected to. */
    public void fail(List<CellId> cells) {
        cells.forEach(cell -> radio.setFailed(cell, true));
        report(cells, MmeMessages::failure);
    }

    /** The cells come back empty, and their eNBs report it in the same way. */
    public void restart(List<CellId> cells) {
        cells.forEach(cell -> radio.setFailed(cell, false));
        report(cells, MmeMessages::restart);
    }

    private void report(List<CellId> cells, BiFunction<RadioNode, List<Cell>, Pdu> indication) {
        cells.stream()
                .map(radio::facts)
                .collect(groupingBy(cell -> RadioNode.macroEnbOf(cell.id())))
                .forEach((node, own) -> mmes.values().stream()
                        .filter(mme -> radio.reaches(mme.pool(), node))
                        .forEach(mme -> mme.send(indication.apply(node, own).encode())));
    }

    @Override
    public void close() {
        mmes.values().forEach(Mme::close);
        loops.shutdownGracefully(0, 2, TimeUnit.SECONDS).awaitUninterruptibly();
    }
}
