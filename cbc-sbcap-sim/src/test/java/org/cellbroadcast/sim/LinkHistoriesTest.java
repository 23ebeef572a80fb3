package org.cellbroadcast.sim;

import static org.cellbroadcast.sim.Ask.flood;

import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.IntSupplier;
import org.cellbroadcast.area.Area;
import org.cellbroadcast.area.Cell;
import org.cellbroadcast.area.CellId;
import org.cellbroadcast.sim.radio.Gaps;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Random histories through the real links, codecs and simulated nodes. They are far slower than those of {@link
 * RandomHistoriesTest}, so there are few unless {@code -Dhistories.links} asks for more.
 */
class LinkHistoriesTest {
    private static final long FIRST = Long.getLong("histories.first", 0);
    private static final long COUNT = Long.getLong("histories.links", 1);
    private static final int STEPS = 25;
    private static final int MAX_CALM_ROUNDS = 40;

    @ParameterizedTest
    @EnumSource(names = {"SBCAP", "N50", "CBSP", "SABP"})
    void onceOneMemberIsHealthyTheNetworkTheStatusAndTheHandsetsAllAgreeWithTheIntent(Wire wire) {
        for (long seed = FIRST; seed < FIRST + COUNT; seed++) {
            try (Lab lab = new Lab(wire, new Layout(Lab.PLMN, List.of("north", "south"), 2, 2).with(wire.radio))) {
                play(lab, new Random(new SplittableRandom(seed).nextLong()));
            } catch (AssertionError | RuntimeException e) {
                throw new AssertionError("the history with seed " + seed + " failed: " + e.getMessage(), e);
            }
        }
    }

    private static void play(Lab lab, Random random) {
        List<Cell> cells = lab.network.radio().layout();
        List<CellId> ids = cells.stream().map(Cell::id).toList();
        RandomSender sender = new RandomSender(lab.desk, cells, lab.clock, random);
        // A missing report means something only in a pool that has sent some.
        lab.cancel(lab.send(flood().in(Area.WHOLE_NETWORK)));
        for (int step = 0; step < STEPS; step++) {
            Cell cell = cells.get(random.nextInt(cells.size()));
            CoreNode first = lab.node(cell.route().pool() + "-1");
            CoreNode either = lab.node(cell.route().pool() + "-" + (1 + random.nextInt(2)));
            switch (random.nextInt(12)) {
                case 0 -> either.inject(lab.refusal(Why.INVALID).times(1 + random.nextInt(3)));
                case 1 -> first.inject(lab.refusal(random.nextBoolean() ? Why.OVERLOAD : Why.UNKNOWN_AREA));
                case 2 ->
                    first.setGaps(
                            random.nextBoolean()
                                    ? Gaps.cutOffFrom(cell.id())
                                    : Gaps.notKnowing(cell.route().trackingArea()));
                case 3 -> lab.network.fail(List.of(cell.id()));
                case 4 -> {
                    if (lab.wire == Wire.CBSP) {
                        lab.network.setEmergencyFailed(List.of(cell.id()), random.nextBoolean());
                    }
                }
                case 5, 6 -> lab.pass(1 + random.nextInt(20));
                default -> sender.act();
            }
            lab.flush();
        }
        List.of("north-2", "south-2").forEach(name -> lab.node(name).inject(Fault.NONE));
        lab.network.restart(ids.stream().filter(lab.network.radio()::hasFailed).toList());
        if (lab.wire == Wire.CBSP) {
            lab.network.setEmergencyFailed(
                    ids.stream()
                            .filter(lab.network.radio()::hasFailedForEmergencies)
                            .toList(),
                    false);
        }
        awaitQuiet(lab);
        new Truth(lab.desk, lab.network.radio(), lab.clock, true, true, cell -> false).check();
    }

    private static void awaitQuiet(Lab lab) {
        IntSupplier orders =
                () -> lab.orders("north").size() + lab.orders("south").size();
        lab.flush();
        for (int round = 0; round < MAX_CALM_ROUNDS; round++) {
            int before = orders.getAsInt();
            lab.passAndFlush(History.QUIET_SECONDS);
            if (orders.getAsInt() == before) {
                return;
            }
        }
        throw new AssertionError("the traffic does not end");
    }
}
