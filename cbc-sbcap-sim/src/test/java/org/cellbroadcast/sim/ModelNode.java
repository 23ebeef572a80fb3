package org.cellbroadcast.sim;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.cellbroadcast.area.Cell;
import org.cellbroadcast.area.CellId;
import org.cellbroadcast.area.Target;
import org.cellbroadcast.area.TargetSet;
import org.cellbroadcast.area.Technology;
import org.cellbroadcast.cbs.Content;
import org.cellbroadcast.cbs.MessageKey;
import org.cellbroadcast.cbs.SerialNumber;
import org.cellbroadcast.cbs.WarningType;
import org.cellbroadcast.delivery.Link;
import org.cellbroadcast.delivery.LinkEvent;
import org.cellbroadcast.delivery.Outcome;
import org.cellbroadcast.delivery.Peer;
import org.cellbroadcast.delivery.Request;
import org.cellbroadcast.sim.radio.Keeper;
import org.cellbroadcast.sim.radio.Order;
import org.cellbroadcast.sim.radio.RadioNetwork;
import org.cellbroadcast.sim.radio.Transmission;

/** A core node and its link, with no sockets: it moves only when told to, and keeps the promises of {@link Link}. */
final class ModelNode {
    final Peer peer;
    final boolean indications;
    /** Requests that have reached the node. It works through them in order, even after their link is gone. */
    final Deque<Request> work = new ArrayDeque<>();
    /** What it has sent and the CBC has not yet read. */
    final Deque<LinkEvent> inbox = new ArrayDeque<>();
    /** Requests that the link has yet to conclude. */
    final Deque<Request> open = new ArrayDeque<>();

    boolean up;

    private final Set<Request.Ticket> ofThisConnection = new HashSet<>();
    private final RadioNetwork radio;
    private final BiConsumer<String, LinkEvent> cbc;

    enum Treatment {
        SERVE,
        LOSE_REQUEST,
        LOSE_ANSWERS,
        REFUSE,
        ANSWER_TWICE
    }

    ModelNode(Peer peer, boolean indications, RadioNetwork radio, BiConsumer<String, LinkEvent> cbc) {
        this.peer = peer;
        this.indications = indications;
        this.radio = radio;
        this.cbc = cbc;
    }

    void take(Request request) {
        assertThat(up).as("the link of a request is up").isTrue();
        work.add(request);
        open.add(request);
        ofThisConnection.add(request.ticket());
    }

    void step(Treatment treatment) {
        Request request = work.remove();
        List<LinkEvent> answers = new ArrayList<>();
        TargetSet targets = request.area().targets();
        if (treatment == Treatment.REFUSE) {
            answers.add(new LinkEvent.Answered(
                    request, List.of(new Outcome(targets, Outcome.Verdict.BUSY, "busy", false))));
        } else if (treatment != Treatment.LOSE_REQUEST && peer.technologies().contains(Technology.UMTS)) {
            answers.add(new LinkEvent.Answered(request, keep(request)));
        } else if (treatment != Treatment.LOSE_REQUEST) {
            List<RadioNetwork.Report> reports = radio.carryOut(peer.pool(), orderOf(request));
            answers.add(new LinkEvent.Answered(request, List.of(Outcome.accepted(targets))));
            if (indications && request instanceof Request.Write) {
                answers.add(new LinkEvent.Scheduled(
                        request.key(),
                        TargetSet.of(reports.stream()
                                .flatMap(it -> it.cells().keySet().stream())
                                .map(Cell::id)
                                .toList()),
                        reports.stream()
                                .filter(it -> it.cells().isEmpty())
                                .map(RadioNetwork.Report::node)
                                .toList()));
            } else if (indications) {
                answers.add(LinkEvent.Cancelled.of(
                                request.key(),
                                reports.stream().flatMap(it -> it.cells().entrySet().stream()),
                                it -> it.getKey().id(),
                                Map.Entry::getValue)
                        .withEmptyNodes(reports.stream()
                                .filter(it -> it.cells().isEmpty())
                                .map(RadioNetwork.Report::node)
                                .toList()));
            }
        }
        if (treatment != Treatment.LOSE_ANSWERS && ofThisConnection.contains(request.ticket())) {
            inbox.addAll(answers);
            if (treatment == Treatment.ANSWER_TWICE) {
                inbox.addAll(answers);
            }
        }
    }

    void read() {
        LinkEvent event = inbox.remove();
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
        open.clear();
        ofThisConnection.clear();
    }

    void report(LinkEvent event) {
        if (up) {
            inbox.add(event);
        }
    }

    /** As an RNC and its link do it together: the node knows a message by twelve bits of its SN. */
    private List<Outcome> keep(Request request) {
        Keeper keeper = new Keeper(radio, peer.pool());
        TargetSet cells = request.area().targets();
        return cells.groupBy(i -> keep(keeper, request, new CellId(cells.keyAt(i)))).entrySet().stream()
                .map(group -> switch (group.getKey()) {
                    case DONE, NOT_IDENTIFIED -> Outcome.accepted(group.getValue());
                    case ALREADY_USED -> new Outcome(group.getValue(), Outcome.Verdict.DUPLICATE, "used", false);
                    default -> new Outcome(group.getValue(), Outcome.Verdict.BUSY, "not operational", false);
                })
                .toList();
    }

    private static Keeper.Verdict keep(Keeper keeper, Request request, CellId cell) {
        if (request instanceof Request.Stop stop) {
            return (stop.all() ? keeper.reset(cell) : keeper.look(cell, false, stop.key(), true)).verdict();
        }
        Transmission transmission = orderOf(request).transmission();
        return Stream.concat(
                        ((Request.Write) request)
                                .displaced().stream()
                                        .filter(request.key()::isUpdateOf)
                                        .map(MessageKey::serial),
                        Stream.of((SerialNumber) null))
                .map(old -> keeper.write(cell, false, request.key(), old, transmission)
                        .verdict())
                .filter(verdict -> verdict != Keeper.Verdict.NOT_IDENTIFIED)
                .findFirst()
                .orElseThrow();
    }

    private static Order orderOf(Request request) {
        TargetSet targets = request.area().targets();
        List<Target> area =
                targets.hasWholeNetwork() ? List.of() : targets.stream().toList();
        if (request instanceof Request.Stop stop) {
            return new Order(
                    stop.all() ? Order.Kind.STOP_ALL : Order.Kind.STOP, stop.key(), List.of(), area, null, null);
        }
        Request.Write write = (Request.Write) request;
        Content content = write.payload().content();
        Transmission transmission = new Transmission(
                write.repetitionSeconds(),
                write.numberOfBroadcasts(),
                !write.key().identifier().isEtws(),
                WarningType.of(write.key()).orElse(null),
                content.coding(),
                content.toCbData(),
                null);
        return new Order(Order.Kind.WRITE, write.key(), List.of(), area, write.restartedNode(), transmission);
    }
}
