package org.cellbroadcast.sim;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.cellbroadcast.area.Cell;
import org.cellbroadcast.area.CellId;
import org.cellbroadcast.area.Footprint;
import org.cellbroadcast.area.RadioNode;
import org.cellbroadcast.area.Target;
import org.cellbroadcast.area.TargetSet;
import org.cellbroadcast.cbs.Content;
import org.cellbroadcast.cbs.MessageKey;
import org.cellbroadcast.cbs.SerialNumber;
import org.cellbroadcast.cbs.WarningType;
import org.cellbroadcast.delivery.Link;
import org.cellbroadcast.delivery.LinkEvent;
import org.cellbroadcast.delivery.Outcome;
import org.cellbroadcast.delivery.Peer;
import org.cellbroadcast.delivery.Request;
import org.cellbroadcast.delivery.Status;
import org.cellbroadcast.sim.radio.Gaps;
import org.cellbroadcast.sim.radio.Keeper;
import org.cellbroadcast.sim.radio.Order;
import org.cellbroadcast.sim.radio.RadioNetwork;
import org.cellbroadcast.sim.radio.Transmission;

/**
 * An MME, AMF, BSC or RNC and its link, with no sockets: it moves only when told to, and keeps the promises of
 * {@link Link}.
 */
final class ModelNode {
    final Peer peer;

    /** Requests that have reached the node. It works through them in order, even after their link is gone. */
    final Deque<Request> work = new ArrayDeque<>();

    /** Requests that the link has yet to conclude. */
    final Deque<Request> open = new ArrayDeque<>();

    boolean up;
    Gaps gaps = Gaps.NONE;

    /** Whether the CBC is sure to have had a report from it. */
    boolean knownToReport;

    /** How it treats requests once chance has had its time. */
    Treatment treatment = Treatment.SERVE;

    /** What it has sent and the CBC has not yet read. */
    private final Deque<LinkEvent> inbox = new ArrayDeque<>();

    /** An AMF notifies on a connection of its own, so its reports and its responses overtake each other. */
    private final Deque<LinkEvent> notifications;

    private final Wire wire;
    private final boolean indications;
    private final Set<Request.Ticket> ofThisConnection = new HashSet<>();
    private final RadioNetwork radio;
    private final BiConsumer<String, LinkEvent> cbc;
    private boolean subscribed = true;

    enum Treatment {
        SERVE,
        LOSE_REQUEST,
        LOSE_ANSWERS,
        BUSY,
        REFUSE,
        /** It takes the first half of the targets and refuses the rest. */
        REFUSE_PART,
        /** It carries the request out, and the link reports a refusal that leaves this open. */
        SERVE_AND_REFUSE,
        ANSWER_TWICE
    }

    ModelNode(Peer peer, Wire wire, boolean indications, RadioNetwork radio, BiConsumer<String, LinkEvent> cbc) {
        this.peer = peer;
        this.wire = wire;
        this.indications = indications;
        this.radio = radio.seenWith(() -> gaps);
        this.cbc = cbc;
        notifications = wire == Wire.N50 ? new ArrayDeque<>() : inbox;
    }

    boolean serves(Cell cell) {
        return peer.pool().equals(cell.route().pool());
    }

    boolean reaches(Cell cell) {
        return radio.reaches(peer.pool(), RadioNetwork.nodeOf(cell.id()));
    }

    boolean hasSent() {
        return !inbox.isEmpty() || !notifications.isEmpty();
    }

    boolean isIdle() {
        return work.isEmpty() && open.isEmpty() && !hasSent();
    }

    void take(Request request) {
        if (!up) {
            throw new AssertionError("a request was sent on a link that is down");
        }
        work.add(request);
        open.add(request);
        ofThisConnection.add(request.ticket());
    }

    void step(Treatment how) {
        Request request = work.remove();
        if (how == Treatment.LOSE_REQUEST) {
            return;
        }
        Footprint area = request.area();
        Footprint taken = switch (how) {
            case BUSY, REFUSE -> Footprint.EMPTY;
            case REFUSE_PART -> area.select(i -> i < area.size() / 2);
            default -> area;
        };
        List<Outcome> outcomes = new ArrayList<>();
        List<LinkEvent> reports = new ArrayList<>();
        Outcome.Verdict refusal = how == Treatment.BUSY ? Outcome.Verdict.BUSY : Outcome.Verdict.REFUSED;
        outcomes.add(new Outcome(area.targets().minus(taken.targets()), refusal, "refused", false));
        if (!taken.isEmpty()) {
            outcomes.addAll(wire.isController() ? keep(request, taken.targets()) : relay(request, taken, reports));
        }
        outcomes.removeIf(outcome -> outcome.targets().isEmpty());
        LinkEvent answer = new LinkEvent.Answered(
                request,
                how == Treatment.SERVE_AND_REFUSE
                        ? List.of(new Outcome(area.targets(), refusal, "doubtful", true))
                        : outcomes);
        if (how != Treatment.LOSE_ANSWERS && ofThisConnection.contains(request.ticket())) {
            for (int copies = how == Treatment.ANSWER_TWICE ? 2 : 1; copies > 0; copies--) {
                inbox.add(answer);
                reports.forEach(this::report);
            }
        }
    }

    void read(Random random) {
        boolean notification = inbox.isEmpty() || (!notifications.isEmpty() && random.nextBoolean());
        LinkEvent event = (notification ? notifications : inbox).remove();
        if (event instanceof LinkEvent.Answered answered) {
            open.remove(answered.request());
        }
        cbc.accept(peer.name(), event);
    }

    void timeOut() {
        cbc.accept(peer.name(), new LinkEvent.Answered(open.remove(), List.of()));
    }

    void connect() {
        up = true;
        subscribed = true;
        cbc.accept(peer.name(), new LinkEvent.Up());
    }

    void disconnect() {
        List<Request> unanswered = List.copyOf(open);
        cutOff();
        cbc.accept(peer.name(), new LinkEvent.Down());
        unanswered.forEach(request -> cbc.accept(peer.name(), new LinkEvent.Answered(request, List.of())));
    }

    /** The connection ends and nobody is told, as in a crash of the CBC. */
    void cutOff() {
        up = false;
        inbox.clear();
        notifications.clear();
        open.clear();
        ofThisConnection.clear();
    }

    void forgetSubscriptions() {
        subscribed = false;
    }

    /** The link renews its subscriptions, and finds out if they had been lost. */
    void subscribe() {
        if (up && !subscribed) {
            subscribed = true;
            cbc.accept(peer.name(), new LinkEvent.ReportsLost());
        }
    }

    void report(LinkEvent event) {
        if (up && subscribed) {
            notifications.add(event);
        }
    }

    /** As an MME or AMF does it: the radio nodes that it does not reach are left out of the report. */
    private List<Outcome> relay(Request request, Footprint area, List<LinkEvent> reports) {
        TargetSet unknown = Footprint.of(TargetSet.of(gaps.trackingAreas())).covered(area);
        TargetSet known = area.targets().minus(unknown);
        // Only earlier reports could show that a request to the whole network has left an unknown area out.
        if (known.hasWholeNetwork() && !knownToReport && !gaps.trackingAreas().isEmpty()) {
            return List.of(new Outcome(known, Outcome.Verdict.REFUSED, "refused", false));
        }
        List<RadioNetwork.Report> done =
                known.isEmpty() ? List.of() : radio.carryOut(peer.pool(), orderOf(request, known));
        List<RadioNode> empty = done.stream()
                .filter(it -> it.cells().isEmpty())
                .map(RadioNetwork.Report::node)
                .toList();
        TargetSet cells = TargetSet.of(done.stream()
                .flatMap(it -> it.cells().keySet().stream())
                .map(Cell::id)
                .toList());
        if (indications && !done.isEmpty()) {
            reports.add(
                    request instanceof Request.Write
                            ? new LinkEvent.Scheduled(request.key(), cells, empty)
                            : new LinkEvent.Cancelled(request.key(), Map.of(1, cells), empty));
        }
        return List.of(Outcome.accepted(known), new Outcome(unknown, Outcome.Verdict.UNKNOWN, "unknown area", false));
    }

    /** As a BSC or RNC and its link do it together: the node knows a message by twelve bits of its SN. */
    private List<Outcome> keep(Request request, TargetSet area) {
        Keeper keeper = new Keeper(radio, peer.pool());
        TargetSet cells = TargetSet.of(keeper.cellsIn(area.stream().toList()));
        List<Outcome> outcomes = new ArrayList<>();
        cells.groupBy(i -> keep(keeper, request, new CellId(cells.keyAt(i))))
                .forEach((verdict, group) -> outcomes.add(
                        switch (verdict) {
                            case DONE, NOT_IDENTIFIED -> Outcome.accepted(group);
                            case ALREADY_USED -> new Outcome(group, Outcome.Verdict.DUPLICATE, "used", false);
                            case NO_SUCH_CELL -> new Outcome(group, Outcome.Verdict.UNKNOWN, "unknown cell", false);
                            case OCCUPIED -> new Outcome(group, Outcome.Verdict.REFUSED, Status.CELL_FAILED, true);
                            case NOT_OPERATIONAL -> new Outcome(group, Outcome.Verdict.BUSY, "not operational", false);
                        }));
        // A write to a larger area succeeds if any of its cells takes it, and a stop only if all do.
        Comparator<Outcome> best = Comparator.comparing(Outcome::verdict);
        Outcome all = outcomes.stream()
                .min(request instanceof Request.Write ? best : best.reversed())
                .orElse(new Outcome(area, Outcome.Verdict.UNKNOWN, "unknown area", false));
        outcomes.add(new Outcome(area.blankets(), all.verdict(), all.cause(), all.perhapsDone()));
        return outcomes;
    }

    /** Returns {@code OCCUPIED} where a GSM cell has taken the text of an ETWS message but not its emergency message. */
    private Keeper.Verdict keep(Keeper keeper, Request request, CellId cell) {
        if (request instanceof Request.Stop stop) {
            return (stop.all() ? keeper.reset(cell) : keeper.look(cell, false, stop.key(), true)).verdict();
        }
        Request.Write write = (Request.Write) request;
        Transmission transmission = transmissionOf(write);
        Keeper.Verdict text = Stream.concat(
                        write.displaced().stream()
                                .filter(request.key()::isUpdateOf)
                                .map(MessageKey::serial),
                        Stream.of((SerialNumber) null))
                .map(old -> keeper.write(cell, false, request.key(), old, transmission)
                        .verdict())
                .filter(verdict -> verdict != Keeper.Verdict.NOT_IDENTIFIED)
                .findFirst()
                .orElseThrow();
        boolean held = request.key().identifier().isEtws() && radio.hasFailedForEmergencies(cell);
        return held && (text == Keeper.Verdict.DONE || text == Keeper.Verdict.ALREADY_USED)
                ? Keeper.Verdict.OCCUPIED
                : text;
    }

    private Order orderOf(Request request, TargetSet targets) {
        List<Target> area =
                targets.hasWholeNetwork() ? List.of() : targets.stream().toList();
        if (request instanceof Request.Stop stop) {
            return new Order(
                    stop.all() ? Order.Kind.STOP_ALL : Order.Kind.STOP, stop.key(), List.of(), area, null, null);
        }
        Request.Write write = (Request.Write) request;
        return new Order(Order.Kind.WRITE, write.key(), List.of(), area, write.restartedNode(), transmissionOf(write));
    }

    private Transmission transmissionOf(Request.Write write) {
        Content content = write.payload().content();
        return new Transmission(
                wire == Wire.CBSP ? Truth.gsmPeriod(write.repetitionSeconds()) : write.repetitionSeconds(),
                write.numberOfBroadcasts(),
                write.concurrent(),
                WarningType.of(write.key()).orElse(null),
                content.coding(),
                content.toCbData(),
                null);
    }
}
