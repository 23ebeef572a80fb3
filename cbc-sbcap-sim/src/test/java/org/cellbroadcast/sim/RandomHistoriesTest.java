package org.cellbroadcast.sim;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** {@code -Dhistories} and {@code -Dhistories.first} choose the seeds, and each seed stands for one protocol. */
class RandomHistoriesTest {
    private static final long FIRST = Long.getLong("histories.first", 0);
    private static final long COUNT = Long.getLong("histories", 1_000);

    /** Each failure keeps its story, so their number is limited. */
    private static final int MAX_FAILURES = 1000;

    /** Core nodes that pass messages on have more ways to fail than controllers, so they get more of the seeds. */
    private static final List<Wire> WIRES = List.of(
            Wire.SBCAP,
            Wire.SBCAP,
            Wire.SBCAP,
            Wire.SBCAP,
            Wire.N50,
            Wire.N50,
            Wire.N50,
            Wire.CBSP,
            Wire.CBSP,
            Wire.SABP);

    @Timeout(value = 3, unit = TimeUnit.HOURS)
    @ParameterizedTest
    @EnumSource(names = {"SBCAP", "N50", "CBSP", "SABP"})
    void onceOneMemberIsHealthyTheNetworkTheStatusAndTheHandsetsAllAgreeWithTheIntent(Wire wire) {
        List<Failure> failures = LongStream.range(FIRST, FIRST + COUNT)
                .filter(seed -> WIRES.get(Math.floorMod(seed, WIRES.size())) == wire)
                .parallel()
                .mapToObj(seed -> play(seed, wire))
                .flatMap(Optional::stream)
                .limit(MAX_FAILURES)
                .toList();

        failures.stream()
                .min(Comparator.comparingInt(it -> it.story().length()))
                .ifPresent(shortest -> {
                    throw new AssertionError(
                            "The seeds " + failures.stream().map(Failure::seed).toList() + " failed. The shortest is "
                                    + shortest.seed() + ": " + shortest.error().getMessage() + "\n" + shortest.story(),
                            shortest.error());
                });
    }

    /** Each of these cases comes about in only a few of a million histories. */
    @ParameterizedTest(name = "{1}")
    @CsvSource({
        "288772, a member loses its eNB between a late write and the stop that corrects it",
        "775744, the same after a crash",
        "869326, the report of a write comes after that of the stop for a new timing",
        "407410, an eNB reports nothing scheduled while no write is due",
        "638124, an AMF reports a failure late and has lost the restart",
        "146617, a write reaches a BSC after the stop for a new timing but is answered before it"
    })
    void rareHistoriesEndWell(long seed, String story) {
        assertThat(play(seed, WIRES.get(Math.floorMod(seed, WIRES.size()))).map(Failure::error))
                .as(story)
                .isEmpty();
    }

    private record Failure(long seed, Throwable error, String story) {}

    private static Optional<Failure> play(long seed, Wire wire) {
        History history = new History(seed, wire);
        try {
            history.run();
            history.calm();
            history.check();
            return Optional.empty();
        } catch (AssertionError | RuntimeException e) {
            return Optional.of(new Failure(seed, e, history.story()));
        }
    }
}
