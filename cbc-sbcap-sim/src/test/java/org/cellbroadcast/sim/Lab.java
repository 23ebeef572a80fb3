package org.cellbroadcast.sim;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.netty.channel.EventLoopGroup;
import java.net.InetSocketAddress;
import java.net.URI;
import java.time.Duration;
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
import org.cellbroadcast.aper.Diagnostics;
import org.cellbroadcast.area.Cell;
import org.cellbroadcast.area.CellId;
import org.cellbroadcast.area.Inventory;
import org.cellbroadcast.area.Plmn;
import org.cellbroadcast.area.Technology;
import org.cellbroadcast.area.TrackingArea;
import org.cellbroadcast.cbs.MessageKey;
import org.cellbroadcast.cbs.Octets;
import org.cellbroadcast.cbsp.Cbsp;
import org.cellbroadcast.cbsp.CellRef;
import org.cellbroadcast.cbsp.RepetitionCoding;
import org.cellbroadcast.controller.ControllerLink;
import org.cellbroadcast.delivery.Link;
import org.cellbroadcast.delivery.LinkEvent;
import org.cellbroadcast.delivery.Peer;
import org.cellbroadcast.delivery.Progress;
import org.cellbroadcast.delivery.Reconciler;
import org.cellbroadcast.delivery.Request;
import org.cellbroadcast.delivery.SharedRadioNetwork;
import org.cellbroadcast.delivery.Status;
import org.cellbroadcast.delivery.Switchboard;
import org.cellbroadcast.http2.Tls;
import org.cellbroadcast.n50.N50;
import org.cellbroadcast.n50.N50Link;
import org.cellbroadcast.sabp.Sabp;
import org.cellbroadcast.sbcap.Ies;
import org.cellbroadcast.sbcap.Sbcap;
import org.cellbroadcast.sbcap.SbcapLink;
import org.cellbroadcast.sim.radio.Handset;
import org.cellbroadcast.sim.radio.OnAir;
import org.cellbroadcast.sim.radio.Order;
import org.cellbroadcast.transport.Doors;
import org.cellbroadcast.transport.Endpoint;
import org.cellbroadcast.transport.Transport;

/** The real rules, reconciler and links, on real sockets, against the simulator. Its clock moves only when told to. */
final class Lab implements AutoCloseable {
    static final boolean SCTP = Boolean.getBoolean("cbc.sctp");
    static final Plmn PLMN = Plmn.parse("310-410");

    static final Duration PATIENT = Duration.ofSeconds(SCTP ? 120 : 20);

    private static final Transport TRANSPORT = SCTP ? Transport.SCTP : Transport.TCP;

    static final Cbsp CBSP = new Cbsp(RepetitionCoding.STANDARD, CellRef.Kind.CGI, null);

    final Wire wire;

    /** Tracking areas of 30 cells. The first two are in the pool north, the third in south. */
    final TrackingArea riverside;

    final TrackingArea oldTown;
    final TrackingArea harbour;

    final TestClock clock = new TestClock();
    final Simulator network;
    final Desk desk;
    final Queue<LinkEvent> events = new ConcurrentLinkedQueue<>();

    /** Settings for the links that are connected from now on. */
    int maxBroadcasts;

    boolean concurrentBroadcast = true;
    SharedRadioNetwork sharing = SharedRadioNetwork.NONE;
    Duration failedCellHold = Duration.ofMinutes(5);

    private final EventLoopGroup loops = Transport.newLoops("lab", 1);
    private final Set<String> up = ConcurrentHashMap.newKeySet();
    private final Switchboard switchboard;
    private final Echo echo = new Echo(this);
    private final N50 n50 = new N50(
            new N50.Settings(new InetSocketAddress("127.0.0.1", 0), null, null), UUID.randomUUID(), loops, clock);

    Lab(Wire wire, Layout layout) {
        this.wire = wire;
        riverside = trackingArea(1);
        oldTown = trackingArea(2);
        harbour = trackingArea(3);
        network = new Simulator(layout, new Simulator.Options(TRANSPORT, "127.0.0.1", 0, 2, wire == Wire.IWF), clock);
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
        network.nodes().forEach(node -> connect(node.name(), PATIENT, true, 16_000, false));
    }

    TrackingArea trackingArea(int code) {
        return TrackingArea.of(wire.technology, PLMN, code);
    }

    Fault refusal(Why why) {
        return Fault.refusing(wire.code(why));
    }

    String cause(Why why) {
        return wire.cause(why);
    }

    // Setting up

    CoreNode node(String name) {
        return network.node(name);
    }

    Link link(String name) {
        return switchboard.link(name).orElseThrow();
    }

    void connect(String name, Duration timeout, boolean indications, int maxPduBytes, boolean askAll) {
        CoreNode node = node(name);
        Simulator.PeerRequest settings = network.peerRequests().get(name);
        Technology technology = node instanceof Bsc
                ? Technology.GSM
                : node instanceof Rnc
                        ? Technology.UMTS
                        : node instanceof Mme && settings.iwf() == null ? Technology.LTE : Technology.NR;
        Peer peer =
                new Peer(name, node.pool(), Set.of(technology), askAll, maxBroadcasts, concurrentBroadcast, sharing);
        desk.peers.removeIf(other -> other.name().equals(name));
        desk.peers.add(peer);
        Endpoint endpoint = Endpoint.of(TRANSPORT, "127.0.0.1", node.port());
        switchboard.connect(peer, listener -> switch (settings.protocol()) {
            case "n50" ->
                n50.open(
                        new N50Link.Settings(
                                URI.create(settings.url()),
                                Tls.DEFAULT,
                                null,
                                timeout,
                                PATIENT,
                                indications,
                                maxPduBytes,
                                null,
                                false,
                                node.pool()),
                        listener);
            case "cbsp", "sabp" ->
                ControllerLink.open(
                        new ControllerLink.Settings(
                                Endpoint.of(Transport.TCP, "127.0.0.1", node.port()),
                                false,
                                null,
                                timeout,
                                PATIENT,
                                maxPduBytes,
                                failedCellHold),
                        node instanceof Bsc ? CBSP : new Sabp(),
                        loops,
                        new Doors(loops.next()),
                        listener);
            default ->
                SbcapLink.open(
                        new SbcapLink.Settings(
                                endpoint,
                                timeout,
                                indications,
                                maxPduBytes,
                                technology == Technology.LTE ? SbcapLink.Node.MME : SbcapLink.Node.IWF),
                        loops,
                        listener);
        });
        eventually(() -> assertThat(up).contains(name));

        flush(name);
    }

    void reconnect(String pool) {
        membersOf(pool).forEach(node -> connect(node.name(), PATIENT, true, 16_000, false));
    }

    /** Makes the peer of this name a PWS-IWF at another node's address. */
    void connectAs(String name, Mme other) {
        SbcapLink.Settings settings = new SbcapLink.Settings(
                Endpoint.of(TRANSPORT, "127.0.0.1", other.port()), PATIENT, true, 16_000, SbcapLink.Node.IWF);
        switchboard.connect(
                new Peer(name, node(name).pool(), Set.of(Technology.NR), false),
                listener -> SbcapLink.open(settings, loops, listener));
    }

    /** The node, whose requests from now on time out quickly. */
    CoreNode impatientWith(String name) {
        connect(name, Duration.ofMillis(SCTP ? 1500 : 150), true, 16_000, false);
        return node(name);
    }

    /** Has every member of a pool refuse all requests. */
    void refuseIn(String pool, Why why) {
        membersOf(pool).forEach(node -> node.inject(refusal(why)));
    }

    List<CoreNode> membersOf(String pool) {
        return network.nodes().stream().filter(node -> node.pool().equals(pool)).toList();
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

    /** Lets time pass, and waits for all that follows from it. */
    void passAndFlush(int seconds) {
        pass(seconds);
        flush();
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
                + network.nodes().stream()
                        .mapToInt(node -> node.orders().size())
                        .sum();
    }

    private void flush(String name) {
        for (int trip = 0; trip < 2; trip++) {
            echo.from(node(name), () -> up.contains(name));
        }
    }

    // Looking

    /** The diagnostics of the Error Indications that a node got, less those for the lab's own probes. */
    List<String> objectionsTo(String name) {
        if (wire.isController()) {
            return requestsTo(name).stream().map(Octets::toString).toList();
        }
        return node(name).received().stream()
                .map(Sbcap.PROTOCOL::decode)
                .filter(pdu -> pdu.is(Sbcap.ERROR_INDICATION))
                .map(pdu -> pdu.get(Ies.DIAGNOSTICS))
                .filter(diagnostics -> diagnostics.procedureCode().orElseThrow() < Echo.FIRST_PROBE)
                .map(Diagnostics::toString)
                .toList();
    }

    /** All that a node got, less the answers to the lab's own probes. */
    List<Octets> requestsTo(String name) {
        return node(name).received().stream()
                .filter(pdu -> !echo.objections.contains(pdu))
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
        return membersOf(pool).stream().flatMap(node -> node.orders().stream()).toList();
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

    /** Less the HTTP status that follows an AMF's cause. */
    static String describe(Status status) {
        return status.state().name().toLowerCase(Locale.ROOT)
                + (status.cause() == null ? "" : ": " + status.cause().replaceFirst(": http-\\d+$", ""));
    }

    @Override
    public void close() {
        switchboard.close();
        n50.close();
        network.close();
        loops.shutdownGracefully(0, 2, TimeUnit.SECONDS).awaitUninterruptibly();
    }

    @Override
    public String toString() {
        return wire == Wire.SBCAP ? "SBc-AP over " + TRANSPORT : wire.name();
    }
}
