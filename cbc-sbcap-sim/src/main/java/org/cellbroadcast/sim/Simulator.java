package org.cellbroadcast.sim;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toMap;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.netty.channel.EventLoopGroup;
import java.net.InetSocketAddress;
import java.time.Clock;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import org.cellbroadcast.area.Cell;
import org.cellbroadcast.area.CellId;
import org.cellbroadcast.area.Technology;
import org.cellbroadcast.sim.radio.RadioNetwork;
import org.cellbroadcast.transport.Transport;
import org.jspecify.annotations.Nullable;

/** A radio network behind pools of core nodes that listen on real sockets. */
public final class Simulator implements AutoCloseable {
    private final Layout layout;
    private final Options options;
    private final RadioNetwork radio;
    private final EventLoopGroup loops = Transport.newLoops("sim", 1);
    private final Map<String, CoreNode> nodes = new LinkedHashMap<>();

    /**
     * The nodes take ports from the first on, or any free ones when that is 0.
     *
     * @param transport that of SBc-AP
     * @param iwf whether the 5G core is reached through PWS-IWFs in place of N50
     */
    public record Options(Transport transport, String address, int firstPort, int mmesPerPool, boolean iwf) {
        public Options(Transport transport, String address, int firstPort, int mmesPerPool) {
            this(transport, address, firstPort, mmesPerPool, false);
        }

        public static Options onLoopback(Transport transport) {
            return new Options(transport, "127.0.0.1", 0, 2);
        }
    }

    /** The body with which a CBC is given one of the nodes as a peer. */
    @JsonInclude(JsonInclude.Include.NON_DEFAULT)
    public record PeerRequest(
            String protocol,
            @Nullable String transport,
            @Nullable String host,
            int port,
            String pool,
            @Nullable String url,
            @Nullable Boolean iwf) {
        public PeerRequest(String protocol, @Nullable String transport, String host, int port, String pool) {
            this(protocol, transport, host, port, pool, null, null);
        }
    }

    public Simulator(Layout layout, Options options, Clock clock) {
        options.transport().missing().ifPresent(missing -> {
            throw new IllegalArgumentException(missing);
        });
        this.layout = layout;
        this.options = options;
        radio = new RadioNetwork(layout.cells(), clock);
        try {
            for (Layout.Radio kind : layout.radios()) {
                layout.pools().forEach(pool -> addPool(layout.poolOf(pool, kind), kind));
            }
        } catch (RuntimeException e) {
            close();
            throw e;
        }
    }

    private void addPool(String pool, Layout.Radio kind) {
        for (int member = 1; member <= options.mmesPerPool(); member++) {
            InetSocketAddress address = new InetSocketAddress(
                    options.address(), options.firstPort() == 0 ? 0 : options.firstPort() + nodes.size());
            CoreNode.Site site = new CoreNode.Site(pool + "-" + member, pool, radio, address, loops.next());
            nodes.computeIfAbsent(site.name(), name -> switch (kind) {
                case LTE -> new Mme(site, options.transport(), false);
                case NR, NG_ENB -> options.iwf() ? new Mme(site, options.transport(), true) : new Amf(site);
                case GSM -> new Bsc(site);
                case UMTS -> new Rnc(site);
            });
        }
    }

    public Layout layout() {
        return layout;
    }

    public RadioNetwork radio() {
        return radio;
    }

    public List<CoreNode> nodes() {
        return List.copyOf(nodes.values());
    }

    public CoreNode node(String name) {
        CoreNode node = nodes.get(name);
        if (node == null) {
            throw new IllegalArgumentException("there is no such node; there are " + nodes.keySet());
        }
        return node;
    }

    /** The nodes that speak SBc-AP. */
    public List<Mme> mmes() {
        return nodes.values().stream()
                .filter(Mme.class::isInstance)
                .map(Mme.class::cast)
                .toList();
    }

    public Mme mme(String name) {
        return (Mme) node(name);
    }

    public PeerRequest peerRequest(Mme mme) {
        return mme.peerRequest(options.address());
    }

    /** Of every node, by its name. */
    public SortedMap<String, PeerRequest> peerRequests() {
        return new TreeMap<>(
                nodes.values().stream().collect(toMap(CoreNode::name, node -> node.peerRequest(options.address()))));
    }

    /** The cells stop broadcasting, and their radio nodes report it through every core node that they are connected to. */
    public void fail(List<CellId> cells) {
        report(cells, true);
    }

    /** The cells come back empty, and their radio nodes report it in the same way. */
    public void restart(List<CellId> cells) {
        report(cells, false);
    }

    /** GSM cells fail for emergency messages alone, or restart for them, and their BSCs report it. */
    public void setEmergencyFailed(List<CellId> cells, boolean failed) {
        if (cells.stream().anyMatch(cell -> cell.technology() != Technology.GSM)) {
            throw new IllegalArgumentException("only a GSM cell can fail for emergency messages alone");
        }
        cells.forEach(cell -> radio.setEmergencyFailed(cell, failed));
        for (CoreNode node : nodes.values()) {
            List<Cell> own = cells.stream()
                    .filter(cell -> node.radio.reaches(node.pool(), RadioNetwork.nodeOf(cell)))
                    .map(radio::facts)
                    .toList();
            if (node instanceof Bsc bsc && !own.isEmpty()) {
                bsc.send(Bsc.indication(own, failed, true));
            }
        }
    }

    private void report(List<CellId> cells, boolean failed) {
        cells.forEach(cell -> radio.setFailed(cell, failed));
        cells.stream()
                .map(radio::facts)
                .collect(groupingBy(cell -> RadioNetwork.nodeOf(cell.id())))
                .forEach((node, own) -> nodes.values().stream()
                        .filter(core -> core.radio.reaches(core.pool(), node))
                        .forEach(core -> core.report(node, own, failed)));
    }

    @Override
    public void close() {
        nodes.values().forEach(CoreNode::close);
        loops.shutdownGracefully(0, 2, TimeUnit.SECONDS).awaitUninterruptibly();
    }
}
