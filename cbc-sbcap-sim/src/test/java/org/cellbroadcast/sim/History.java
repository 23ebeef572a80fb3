package org.cellbroadcast.sim;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.UUID;
import java.util.function.Supplier;
import org.cellbroadcast.area.Area;
import org.cellbroadcast.area.Cell;
import org.cellbroadcast.area.Inventory;
import org.cellbroadcast.area.Plmn;
import org.cellbroadcast.area.RadioNode;
import org.cellbroadcast.area.TargetSet;
import org.cellbroadcast.delivery.LinkEvent;
import org.cellbroadcast.delivery.Outcome;
import org.cellbroadcast.delivery.Peer;
import org.cellbroadcast.delivery.Reconciler;
import org.cellbroadcast.delivery.Request;
import org.cellbroadcast.sim.radio.RadioNetwork;
import org.cellbroadcast.warning.Refusal;
import org.cellbroadcast.warning.Timing;

/** One random run of senders, a CBC and a network full of faults. The seed decides everything. */
final class History {

    private static final List<String> CATEGORIES =
            List.of("extreme", "extreme", "extreme", "presidential", "tsunami", "earthquake");

    final TestClock clock = new TestClock();
    final RadioNetwork radio;
    final Desk desk;
    final boolean indications;
    private final List<Cell> cells;
    private final Random random;
    private final List<ModelNode> nodes = new ArrayList<>();
    private final Map<UUID, Ask> asks = new LinkedHashMap<>();
    private final Set<Cell> failed = new LinkedHashSet<>();
    private final List<Supplier<String>> story = new ArrayList<>();
    private final Set<Cell> everFailed = new HashSet<>();
    private boolean outage;
    private Reconciler reconciler;
    private int texts;

    History(long seed, Wire wire) {
        cells = new Layout(Plmn.parse("001-01"), List.of("north", "south"), 2, 1)
                .with(wire.radio)
                .cells();
        radio = new RadioNetwork(cells, clock);
        random = new Random(new SplittableRandom(seed).nextLong());
        desk = new Desk(new Inventory(cells), clock, random);
        desk.onCommit = broadcasts -> broadcasts.forEach(broadcast -> {
            story.add(() ->
                    "intent " + broadcast.key() + " in " + broadcast.extent().wanted() + " " + broadcast.schedule());
            reconciler.offer(broadcast);
        });
        indications = random.nextInt(4) > 0 || wire.isController();
        boolean askAll = random.nextInt(5) == 0;
        for (String name : List.of("north-1", "north-2", "south-1")) {
            Peer peer = new Peer(name, name.substring(0, 5), Set.of(wire.technology), askAll);
            desk.peers.add(peer);
            nodes.add(new ModelNode(peer, indications, radio, this::hear));
        }
        start();
        nodes.forEach(ModelNode::connect);
    }

    String story() {
        return story.stream().map(Supplier::get).collect(joining("\n"));
    }

    /** Without indications, nothing but the restart report itself can show that a failed cell is back. */
    boolean mayHaveMissedRestartOf(Cell cell) {
        return !indications && outage && everFailed.contains(cell);
    }

    void run() {
        for (int steps = 10 + random.nextInt(110); steps > 0; steps--) {
            int dice = random.nextInt(100);
            if (dice < 14) {
                ask();
            } else if (dice < 84) {
                traffic(pick(nodes));
            } else {
                mishap(pick(nodes));
            }
            poll();
            if (random.nextInt(4) == 0) {
                desk.store(reconciler.takeChanges());
            }
        }
    }

    /** Faults stop, and time passes until every retry has had its turn. */
    void calm() {
        story.add(() -> "calm");
        List.copyOf(failed).forEach(this::restart);
        nodes.stream().filter(node -> !node.up).forEach(ModelNode::connect);
        for (int round = 0; round < 4; round++) {
            clock.advance(Duration.ofSeconds(31));
            poll();
            for (int step = 0;
                    nodes.stream().anyMatch(node -> node.work.size() + node.inbox.size() + node.open.size() > 0);
                    step++) {
                assertThat(step).as("steps until the traffic ends").isLessThan(5000);
                ModelNode node = pick(nodes);
                if (!node.inbox.isEmpty()) {
                    node.read();
                } else if (!node.work.isEmpty()) {
                    work(node, ModelNode.Treatment.SERVE);
                } else if (!node.open.isEmpty()) {
                    node.timeOut();
                }
                poll();
            }
            desk.store(reconciler.takeChanges());
        }
    }

    private void ask() {
        UUID id = asks.isEmpty() ? null : pick(List.copyOf(asks.keySet()));
        try {
            switch (id == null ? 0 : random.nextInt(13)) {
                case 0, 1, 2 -> {
                    Ask ask = Ask.of(pick(CATEGORIES)).saying(text()).in(area()).timed(timing());
                    ask = random.nextInt(4) == 0 && ask.category().equals("extreme") ? ask.and("de", text()) : ask;
                    asks.put(desk.send(ask), ask);
                }
                case 3, 4 -> update(id, asks.get(id).saying(text()));
                case 5, 6, 7 -> update(id, asks.get(id).in(area()));
                case 8 -> update(id, asks.get(id).timed(timing()));
                case 9, 10 -> desk.cancel(id, List.of(), null);
                case 11 -> desk.cancel(id, List.of(), area());
                default -> desk.stopAll(area());
            }
        } catch (Refusal refusal) {
            story.add(() -> "refused: " + refusal.getMessage());
        }
    }

    private void update(UUID id, Ask ask) {
        desk.update(id, ask);
        asks.put(id, ask);
    }

    private void traffic(ModelNode node) {
        if (!node.inbox.isEmpty() && random.nextBoolean()) {
            node.read();
        } else if (!node.open.isEmpty() && random.nextInt(6) == 0) {
            node.timeOut();
        } else if (!node.work.isEmpty()) {
            work(node, random.nextInt(3) > 0 ? ModelNode.Treatment.SERVE : pick(List.of(ModelNode.Treatment.values())));
        } else if (!node.up) {
            node.connect();
        }
    }

    private void work(ModelNode node, ModelNode.Treatment treatment) {
        long sequence = node.work.element().ticket().sequence();
        story.add(() -> "  " + node.peer.name() + " " + treatment + " #" + sequence);
        node.step(treatment);
    }

    private void mishap(ModelNode node) {
        switch (random.nextInt(8)) {
            case 0, 1 -> {
                if (node.up) {
                    outage = true;
                    node.disconnect();
                }
            }
            case 2 -> fail(pick(cells));
            case 3 -> {
                Cell cell = failed.isEmpty() ? pick(cells) : failed.iterator().next();
                fail(cell);
                restart(cell);
            }
            case 4 -> {
                story.add(() -> "crash");
                outage = true;
                nodes.forEach(ModelNode::cutOff);
                start();
            }
            default -> {
                int seconds = 1 + random.nextInt(20);
                story.add(() -> seconds + " s pass");
                clock.advance(Duration.ofSeconds(seconds));
            }
        }
    }

    private void fail(Cell cell) {
        everFailed.add(cell);
        if (failed.add(cell)) {
            radio.setFailed(cell.id(), true);
            report(cell, new LinkEvent.CellsFailed(TargetSet.of(cell.id())));
        }
    }

    private void restart(Cell cell) {
        failed.remove(cell);
        radio.setFailed(cell.id(), false);
        TargetSet areas = TargetSet.of(cell.route().trackingArea());
        report(
                cell,
                new LinkEvent.CellsRestarted(
                        cell.id().technology().keepsMessages() ? null : RadioNode.macroEnbOf(cell.id()),
                        TargetSet.of(cell.id()),
                        areas));
    }

    private void report(Cell cell, LinkEvent event) {
        story.add(() -> "  radio: " + event);
        nodes.stream()
                .filter(node -> node.peer.pool().equals(cell.route().pool()))
                .forEach(node -> node.report(event));
    }

    private void start() {
        reconciler = new Reconciler(clock, random);
        desk.peers.forEach(reconciler::putPeer);
        desk.live().forEach(broadcast -> reconciler.recover(broadcast, desk.deliveries.get(broadcast.id())));
    }

    private void hear(String peer, LinkEvent event) {
        story.add(() -> "< " + peer + " "
                + (event instanceof LinkEvent.Answered answered
                        ? "#" + answered.request().ticket().sequence() + " "
                                + answered.outcomes().stream()
                                        .map(Outcome::verdict)
                                        .toList()
                        : event));
        reconciler.handle(peer, event);
    }

    private void poll() {
        for (Request request : reconciler.poll()) {
            Request.Ticket ticket = request.ticket();
            story.add(() -> "> " + ticket.peer() + " #" + ticket.sequence() + " "
                    + request.getClass().getSimpleName() + " " + request.key() + " " + request.area());
            nodes.stream()
                    .filter(node -> node.peer.name().equals(ticket.peer()))
                    .forEach(node -> node.take(request));
        }
    }

    private String text() {
        return "Text " + texts++;
    }

    private Area area() {
        return switch (random.nextInt(6)) {
            case 0 -> Area.WHOLE_NETWORK;
            case 1, 2 ->
                Area.of(pick(cells).route().trackingArea(), pick(cells).route().trackingArea());
            default -> Area.of(pick(cells).id(), pick(cells).id(), pick(cells).id());
        };
    }

    /** An end is either before the history's own or long after it. */
    private Timing timing() {
        Instant now = clock.instant();
        Instant start = random.nextInt(8) == 0 ? now.plusSeconds(10) : null;
        Instant expiry = random.nextInt(3) > 0 ? null : now.plusSeconds(random.nextBoolean() ? 20 : 7200);
        return new Timing(pick(List.of(10, 30, 60)), 0, start, expiry);
    }

    private <T> T pick(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}
