package org.cellbroadcast.sim;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.netty.channel.EventLoopGroup;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Queue;
import java.util.Random;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cellbroadcast.aper.Diagnostics;
import org.cellbroadcast.area.Cell;
import org.cellbroadcast.area.CellId;
import org.cellbroadcast.area.Inventory;
import org.cellbroadcast.area.Plmn;
import org.cellbroadcast.area.Technology;
import org.cellbroadcast.area.TrackingArea;
import org.cellbroadcast.cbs.MessageKey;
import org.cellbroadcast.cbs.Octets;
import org.cellbroadcast.delivery.LinkEvent;
import org.cellbroadcast.delivery.Peer;
import org.cellbroadcast.delivery.Progress;
import org.cellbroadcast.delivery.Reconciler;
import org.cellbroadcast.delivery.Request;
import org.cellbroadcast.delivery.Status;
import org.cellbroadcast.delivery.Switchboard;
import org.cellbroadcast.sbcap.Ies;
import org.cellbroadcast.sbcap.Reception;
import org.cellbroadcast.sbcap.Sbcap;
import org.cellbroadcast.sbcap.SbcapLink;
import org.cellbroadcast.sim.radio.Handset;
import org.cellbroadcast.sim.radio.OnAir;
import org.cellbroadcast.sim.radio.Order;
import org.cellbroadcast.transport.Endpoint;
import org.cellbroadcast.transport.Transport;

/** The real rules, reconciler and links, on real sockets, against the simulator. Its clock moves only when told to. */
final class Lab implements AutoCloseable {
    static final boolean SCTP = Boolean.getBoolean("cbc.sctp");
    static final Plmn PLMN = Plmn.parse("310-410");
    /** Tracking areas of 30 cells. The first two are in the pool north, the third in south. */
    static final TrackingArea RIVERSIDE = trackingArea(1);

    static final TrackingArea OLD_TOWN = trackingArea(2);
    static final TrackingArea HARBOUR = trackingArea(3);
    static final Duration PATIENT = Duration.ofSeconds(SCTP ? 120 : 20);

    private static final int FIRST_PROBE = 100;

    final TestClock clock = new TestClock();
    final Simulator network;
    final Desk desk;
    final Queue<LinkEvent> events = new ConcurrentLinkedQueue<>();
    private final Transport transport;
    private final EventLoopGroup loops = Transport.newLoops("lab", 1);
    private final Set<String> up = ConcurrentHashMap.newKeySet();
    private final Switchboard switchboard;
    private int probes;

    static Stream<Lab> onEveryProtocol() {
        return Stream.of(SCTP ? Transport.SCTP : Transport.TCP)
                .map(transport -> new Lab(transport, Layout.sample(PLMN)));
    }

    Lab(Transport transport, Layout layout) {
        this.transport = transport;
        network = new Simulator(layout, Simulator.Options.onLoopback(transport), clock);
        desk = new Desk(new Inventory(layout.cells()), clock, new Random(1));
        switchboard = new Switchboard(new Reconciler(clock, new Random(2)), new Switchboard.Observer() {
            @Override
            public void sent(String peer, Request request) {}

            @Override
            public void received(String peer, LinkEvent event) {
                events.add(event);
                if (event instanceof LinkEvent.Up) {
                    up.add(peer);
                } else if (event instanceof LinkEvent.Down) {
                    up.remove(peer);
                }
            }
        });
        desk.onCommit = switchboard::offer;
        network.mmes().forEach(node -> connect(node.name(), PATIENT, true, 16_000, false));
    }

    static TrackingArea trackingArea(int code) {
        return TrackingArea.of(Technology.LTE, PLMN, code);
    }

    // Setting up

    Mme node(String name) {
        return network.mme(name);
    }

    void connect(String name, Duration timeout, boolean indications, int maxPduBytes, boolean askAll) {
        Mme node = node(name);
        Peer peer = new Peer(name, node.pool(), Set.of(Technology.LTE), askAll);
        desk.peers.removeIf(other -> other.name().equals(name));
        desk.peers.add(peer);
        SbcapLink.Settings settings = new SbcapLink.Settings(
                Endpoint.of(transport, "127.0.0.1", node.port()), timeout, indications, maxPduBytes);
        switchboard.connect(peer, listener -> SbcapLink.open(settings, loops, listener));
        eventually(() -> assertThat(up).contains(name));
        flush(name);
    }

    /** The node, whose requests from now on time out quickly. */
    Mme impatientWith(String name) {
        connect(name, Duration.ofMillis(SCTP ? 1500 : 150), true, 16_000, false);
        return node(name);
    }

    void remove(String name) {
        desk.peers.removeIf(peer -> peer.name().equals(name));
        switchboard.remove(name);
    }

    void cutOff(String... names) {
        for (String name : names) {
            node(name).setReachable(false);
            eventually(() -> assertThat(up).doesNotContain(name));
        }
    }

    // Acting. Each waits for the network, unless a scenario goes to the desk itself.

    UUID send(Ask ask) {
        return settled(desk.send(ask));
    }

    void update(UUID warning, Ask ask) {
        desk.update(warning, ask);
        settled(warning);
    }

    void cancel(UUID warning, String... languages) {
        desk.cancel(warning, List.of(languages), null);
        settled(warning);
    }

    UUID settled(UUID warning) {
        eventually(() -> assertThat(desk.progress(warning).isSettled())
                .as("settled: %s", desk.progress(warning).pools())
                .isTrue());
        flush();
        return warning;
    }

    void pass(int seconds) {
        clock.advance(Duration.ofSeconds(seconds));
        switchboard.tick();
    }

    void eventually(org.awaitility.core.ThrowingRunnable assertion) {
        await().pollInSameThread()
                .pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(SCTP ? 20 : 1))
                .atMost(PATIENT)
                .untilAsserted(() -> {
                    desk.store(switchboard.takeChanges());
                    assertion.run();
                });
    }

    /** Returns once all that was on its way, and all that follows from it, has arrived at both ends. */
    void flush() {
        int before;
        do {
            before = news();
            List.copyOf(up).forEach(this::flush);
        } while (news() != before);
        desk.store(switchboard.takeChanges());
    }

    private int news() {
        return (int) events.stream()
                        .filter(event -> !(event instanceof LinkEvent.Trouble))
                        .count()
                + network.mmes().stream().mapToInt(node -> node.orders().size()).sum();
    }

    /** Links keep order, so the objection to an unknown procedure comes after all that was sent before it. */
    private void flush(String name) {
        Mme node = node(name);
        for (int trip = 0; trip < 2; trip++) {
            Octets probe = Octets.fromHex("00%02x00 01 00".formatted(FIRST_PROBE + probes++ % 150));
            Octets objection = Reception.of(probe).fault().errorIndication().encode();
            int before = Collections.frequency(node.received(), objection);
            eventually(() -> {
                if (Collections.frequency(node.received(), objection) == before && up.contains(name)) {
                    node.send(probe);
                    throw new AssertionError(name + " has had no answer");
                }
            });
        }
    }

    // Looking

    /** The diagnostics of the Error Indications that a node got, less those for the lab's own probes. */
    List<String> objectionsTo(String name) {
        return node(name).received().stream()
                .map(Sbcap.PROTOCOL::decode)
                .filter(pdu -> pdu.is(Sbcap.ERROR_INDICATION))
                .map(pdu -> pdu.get(Ies.DIAGNOSTICS))
                .filter(diagnostics -> diagnostics.procedureCode().orElseThrow() < FIRST_PROBE)
                .map(Diagnostics::toString)
                .toList();
    }

    List<CellId> cellsOf(TrackingArea... areas) {
        return network.radio().layout().stream()
                .filter(cell -> List.of(areas).contains(cell.route().trackingArea()))
                .map(Cell::id)
                .toList();
    }

    CellId cellIn(TrackingArea area) {
        return cellsOf(area).get(0);
    }

    List<String> shownIn(TrackingArea area) {
        return shownBy(network.radio().handsetOf(cellIn(area)));
    }

    static List<String> shownBy(Handset handset) {
        return handset.shown().stream().map(Handset.Alert::text).toList();
    }

    List<CellId> carrying(MessageKey key) {
        return network.radio().layout().stream()
                .map(Cell::id)
                .filter(cell -> onAir(cell).contains(key))
                .toList();
    }

    List<MessageKey> onAir(CellId cell) {
        return network.radio().onAir(cell).stream().map(OnAir::key).toList();
    }

    List<Order> orders(String pool) {
        return network.mmes().stream()
                .filter(node -> node.pool().equals(pool))
                .flatMap(node -> node.orders().stream())
                .toList();
    }

    List<MessageKey> keys(UUID warning) {
        return desk.warnings.get(warning).current().stream()
                .map(message -> message.broadcast().key())
                .toList();
    }

    MessageKey key(UUID warning) {
        return keys(warning).get(0);
    }

    /** How many cells are in each state, written like "failed: cause". */
    Map<String, Long> cells(UUID warning) {
        Progress progress = desk.progress(warning);
        return IntStream.range(0, progress.cells().size())
                .mapToObj(progress::statusAt)
                .collect(groupingBy(Lab::describe, counting()));
    }

    String pool(UUID warning, String pool) {
        return describe(desk.progress(warning).pools().get(pool));
    }

    void awaitCells(UUID warning, String state, long count) {
        eventually(() -> assertThat(cells(warning)).containsEntry(state, count));
    }

    List<MessageKey> carriedBy(String peer) {
        return switchboard.carriedBy(peer);
    }

    static String describe(Status status) {
        return status.state().name().toLowerCase(Locale.ROOT) + (status.cause() == null ? "" : ": " + status.cause());
    }

    @Override
    public void close() {
        switchboard.close();
        network.close();
        loops.shutdownGracefully(0, 2, TimeUnit.SECONDS).awaitUninterruptibly();
    }

    @Override
    public String toString() {
        return "SBc-AP over " + transport;
    }
}
