package org.cellbroadcast.sim;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import org.cellbroadcast.area.Cell;
import org.cellbroadcast.area.Inventory;
import org.cellbroadcast.area.Plmn;
import org.cellbroadcast.area.RadioNode;
import org.cellbroadcast.area.TargetSet;
import org.cellbroadcast.cbs.MessageKey;
import org.cellbroadcast.delivery.Delivery;
import org.cellbroadcast.delivery.LinkEvent;
import org.cellbroadcast.delivery.Peer;
import org.cellbroadcast.delivery.Reconciler;
import org.cellbroadcast.delivery.Request;
import org.cellbroadcast.delivery.SharedRadioNetwork;
import org.cellbroadcast.sim.radio.Gaps;
import org.cellbroadcast.sim.radio.Habits;
import org.cellbroadcast.sim.radio.RadioNetwork;

/** One random run of senders, a CBC and a network full of faults. The seed decides everything. */
final class History {
    /** Longer than any back-off, so that a CBC which is silent for this long has nothing left to try. */
    static final int QUIET_SECONDS = 125;

    /** Just longer than the CBC waits for a report. */
    static final int STEP_SECONDS = 11;

    private static final int MAX_CALM_ROUNDS = 80;
    private static final List<ModelNode.Treatment> TREATMENTS = List.of(ModelNode.Treatment.values());

    private final Wire wire;
    private final TestClock clock = new TestClock();
    private final RadioNetwork radio;
    private final Desk desk;
    private final List<Cell> cells;
    private final Random random;
    private final RandomSender sender;
    private final Witness witness = new Witness();
    private final List<ModelNode> nodes = new ArrayList<>();
    private final Set<Cell> failed = new LinkedHashSet<>();
    private final Set<Cell> failedForEmergencies = new LinkedHashSet<>();
    private final Set<Cell> everFailed = new HashSet<>();
    private final List<Supplier<String>> story = new ArrayList<>();
    private final boolean indications;
    private final Habits habits;

    /** Whether S1 or N2 links fail, which a CBC can notice only in a pool that has sent reports before. */
    private final boolean radioLinksFail;

    /** The member that may not know some areas, and whose faults may outlast the history. Its sibling recovers. */
    private final ModelNode sick;

    private boolean outage;
    private Reconciler reconciler;
    private int requests;

    History(long seed, Wire wire) {
        this.wire = wire;
        cells = new Layout(Plmn.parse("001-01"), List.of("north", "south"), 2, 1)
                .with(wire.radio)
                .cells();
        radio = new RadioNetwork(cells, clock);
        random = new Random(new SplittableRandom(seed).nextLong());
        desk = new Desk(new Inventory(cells), clock, random);
        sender = new RandomSender(desk, cells, clock, random);
        desk.onCommit = broadcasts -> broadcasts.forEach(broadcast -> {
            story.add(() ->
                    "intent " + broadcast.key() + " in " + broadcast.extent().wanted() + " " + broadcast.schedule());
            reconciler.offer(broadcast);
        });
        indications = random.nextInt(4) > 0 || wire.isController();
        radioLinksFail = indications && !wire.isController() && random.nextBoolean();
        habits = wire.isController() ? Habits.NONE : new Habits(random.nextInt(6) == 0, random.nextInt(6) == 0, false);
        radio.setHabits(habits);
        boolean askAll = random.nextInt(5) == 0;
        story.add(() -> habits + ", indications " + indications + ", ask all " + askAll);
        for (String name : List.of("north-1", "north-2", "south-1")) {
            Peer peer = new Peer(
                    name,
                    name.substring(0, 5),
                    Set.of(wire.technology),
                    askAll,
                    habits.ignoresCountOfZero() ? 40 : 0,
                    !habits.noConcurrentBroadcast(),
                    SharedRadioNetwork.NONE);
            desk.peers.add(peer);
            nodes.add(new ModelNode(peer, wire, indications, radio, this::hear));
        }
        sick = nodes.get(random.nextInt(2));
        start();
        nodes.forEach(this::connect);
    }

    String story() {
        return story.stream().map(Supplier::get).collect(joining("\n"));
    }

    void run() {
        for (int steps = 10 + random.nextInt(110); steps > 0; steps--) {
            int dice = random.nextInt(100);
            if (dice < 14) {
                sender.act().ifPresent(refusal -> story.add(() -> "refused: " + refusal));
            } else if (dice < 82) {
                traffic(pick(nodes));
            } else {
                mishap(pick(nodes));
            }
            poll();
            if (random.nextInt(4) == 0) {
                store();
            }
        }
    }

    /** Faults stop, perhaps but for those of one member, and time passes until every retry has had its turn. */
    void calm() {
        story.add(() -> "calm");
        if (random.nextInt(3) == 0) {
            sick.treatment = pick(List.of(ModelNode.Treatment.REFUSE, ModelNode.Treatment.BUSY));
        }
        boolean gapsStay = random.nextBoolean();
        nodes.stream().filter(node -> !node.up).forEach(this::connect);
        drain();
        for (ModelNode node : nodes) {
            node.subscribe();
            setGaps(node, node.equals(sick) && gapsStay ? node.gaps : Gaps.NONE);
        }
        List.copyOf(failed).forEach(this::restart);
        List.copyOf(failedForEmergencies).forEach(this::toggleEmergencyFailure);
        int quiet = 0;
        for (int round = 0; quiet < QUIET_SECONDS && round < MAX_CALM_ROUNDS; round++) {
            int seconds = quiet == 0 ? STEP_SECONDS : QUIET_SECONDS;
            quiet = passQuietly(seconds) ? quiet + seconds : 0;
        }
        assertThat(quiet >= QUIET_SECONDS || habits.ignoresCountOfZero())
                .as("the traffic ends")
                .isTrue();
    }

    /** Where counts are renewed, a renewal may be under way at any moment, so it is given the time to finish. */
    void check() {
        Truth truth = new Truth(
                desk, radio, clock, indications, !habits.noConcurrentBroadcast(), this::mayHaveMissedRestartOf);
        for (int round = 0; habits.ignoresCountOfZero() && round < MAX_CALM_ROUNDS && isRenewing(); round++) {
            passQuietly(STEP_SECONDS);
        }
        truth.check();
    }

    private boolean isRenewing() {
        return !passQuietly(STEP_SECONDS) || !passQuietly(STEP_SECONDS);
    }

    /** Without indications, nothing but the restart report itself can show that a failed cell is back. */
    private boolean mayHaveMissedRestartOf(Cell cell) {
        return !indications && outage && everFailed.contains(cell);
    }

    /** Lets time pass and the nodes do their work. Returns whether the CBC had nothing to ask. */
    private boolean passQuietly(int seconds) {
        int before = requests;
        pass(seconds);
        drain();
        return requests == before;
    }

    private void drain() {
        poll();
        for (int step = 0; !nodes.stream().allMatch(ModelNode::isIdle); step++) {
            if (step == 5000) {
                throw new AssertionError("the traffic goes on without a pause");
            }
            ModelNode node = pick(nodes);
            if (node.hasSent()) {
                node.read(random);
            } else if (!node.work.isEmpty()) {
                work(node, node.treatment);
            } else if (!node.open.isEmpty()) {
                node.timeOut();
            }
            poll();
        }
        store();
    }

    private void traffic(ModelNode node) {
        if (node.hasSent() && random.nextInt(3) > 0) {
            node.read(random);
        } else if (!node.open.isEmpty() && random.nextInt(6) == 0) {
            node.timeOut();
        } else if (!node.work.isEmpty()) {
            work(node, random.nextInt(5) > 1 ? ModelNode.Treatment.SERVE : pick(TREATMENTS));
        } else if (!node.up) {
            connect(node);
        } else {
            node.subscribe();
        }
    }

    private void work(ModelNode node, ModelNode.Treatment treatment) {
        long sequence = node.work.element().ticket().sequence();
        story.add(() -> "  " + node.peer.name() + " " + treatment + " #" + sequence);
        node.step(treatment);
    }

    private void mishap(ModelNode node) {
        switch (random.nextInt(11)) {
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
            case 5, 6 -> changeGaps(node);
            case 7 -> {
                if (wire == Wire.CBSP) {
                    toggleEmergencyFailure(pick(cells));
                } else if (wire == Wire.N50) {
                    story.add(() -> node.peer.name() + " forgets its subscriptions");
                    outage = true;
                    node.forgetSubscriptions();
                }
            }
            default -> pass(1 + random.nextInt(20));
        }
    }

    /** A link does not fail between a request and its report, since a report names no request. */
    private void changeGaps(ModelNode node) {
        Cell cell = pick(cells.stream().filter(node::serves).toList());
        if (node.isIdle()) {
            Gaps cutOff = radioLinksFail ? Gaps.cutOffFrom(cell.id()) : Gaps.NONE;
            Gaps unknown = node.equals(sick) ? Gaps.notKnowing(cell.route().trackingArea()) : Gaps.NONE;
            setGaps(node, pick(List.of(cutOff, cutOff, unknown, Gaps.NONE)));
        }
    }

    private void setGaps(ModelNode node, Gaps gaps) {
        story.add(() -> node.peer.name() + " has " + gaps);
        node.gaps = gaps;
    }

    private void pass(int seconds) {
        story.add(() -> seconds + " s pass");
        clock.advance(Duration.ofSeconds(seconds));
    }

    /** A radio node keeps its report until it has a link, which comes to the same as failing no sooner. */
    private boolean canReport(Cell cell) {
        return nodes.stream().anyMatch(node -> node.reaches(cell));
    }

    private void fail(Cell cell) {
        if (canReport(cell) && failed.add(cell)) {
            everFailed.add(cell);
            radio.setFailed(cell.id(), true);
            report(cell, new LinkEvent.CellsFailed(TargetSet.of(cell.id())));
        }
    }

    private void restart(Cell cell) {
        if (canReport(cell)) {
            failed.remove(cell);
            radio.setFailed(cell.id(), false);
            RadioNode node = wire.isController() ? null : RadioNetwork.nodeOf(cell.id());
            report(
                    cell,
                    new LinkEvent.CellsRestarted(
                            node,
                            TargetSet.of(cell.id()),
                            TargetSet.of(cell.route().trackingArea())));
        }
    }

    private void toggleEmergencyFailure(Cell cell) {
        boolean down = !failedForEmergencies.remove(cell) && failedForEmergencies.add(cell);
        radio.setEmergencyFailed(cell.id(), down);
        report(cell, new LinkEvent.EmergencyMessagesLost(TargetSet.of(cell.id())));
    }

    private void report(Cell cell, LinkEvent event) {
        story.add(() -> "  radio: " + event);
        nodes.stream().filter(node -> node.reaches(cell)).forEach(node -> node.report(event));
    }

    private void start() {
        witness.forget();
        reconciler = new Reconciler(clock, random);
        desk.peers.forEach(reconciler::putPeer);
        desk.live().forEach(broadcast -> reconciler.recover(broadcast, desk.deliveries.get(broadcast.id())));
    }

    private void connect(ModelNode node) {
        node.connect();
        if (radioLinksFail) {
            node.knownToReport = true;
            TargetSet cell = TargetSet.of(cells.get(0).id());
            reconciler.handle(node.peer.name(), new LinkEvent.Cancelled(MessageKey.of(1, 1), Map.of(1, cell)));
        }
    }

    private void hear(String peer, LinkEvent event) {
        story.add(() -> "< " + peer + " "
                + (event instanceof LinkEvent.Answered answered
                        ? "#" + answered.request().ticket().sequence() + " "
                                + answered.outcomes().stream()
                                        .map(it -> it.verdict() + " " + it.targets())
                                        .toList()
                        : event));
        witness.hear(event, wire.isController());
        reconciler.handle(peer, event);
    }

    private void poll() {
        for (Request request : reconciler.poll()) {
            Request.Ticket ticket = request.ticket();
            requests++;
            story.add(() -> "> " + ticket.peer() + " #" + ticket.sequence() + " "
                    + request.getClass().getSimpleName() + " " + request.key() + " " + request.area());
            nodes.stream()
                    .filter(node -> node.peer.name().equals(ticket.peer()))
                    .forEach(node -> node.take(request));
        }
    }

    private void store() {
        List<Delivery> changes = reconciler.takeChanges();
        changes.forEach(delivery -> witness.check(desk.broadcasts.get(delivery.broadcast()), delivery));
        desk.store(changes);
    }

    private <T> T pick(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}
