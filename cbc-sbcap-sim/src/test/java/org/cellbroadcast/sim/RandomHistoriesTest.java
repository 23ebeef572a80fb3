package org.cellbroadcast.sim;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.LongStream;
import org.cellbroadcast.area.Cell;
import org.cellbroadcast.cbs.MessageKey;
import org.cellbroadcast.delivery.Broadcast;
import org.cellbroadcast.delivery.DeliveryState;
import org.cellbroadcast.delivery.Status;
import org.cellbroadcast.sim.radio.Handset;
import org.cellbroadcast.warning.Message;
import org.cellbroadcast.warning.Warning;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code -Dhistories.first} and {@code -Dhistories} choose other seeds. */
class RandomHistoriesTest {
    private static final long FIRST = Long.getLong("histories.first", 0);
    private static final long COUNT = Long.getLong("histories", 10_000);

    /** With core nodes that pass messages on, and with controllers that keep them. */
    @ParameterizedTest
    @CsvSource({"SBCAP, 1", "SABP, 5"})
    void onceFaultsStopTheNetworkTheStatusAndTheHandsetsAllAgreeWithTheIntent(Wire wire, int everyNth) {
        List<Failure> failures = LongStream.range(FIRST, FIRST + COUNT)
                .filter(seed -> seed % everyNth == 0)
                .parallel()
                .mapToObj(seed -> play(seed, wire))
                .flatMap(Optional::stream)
                .toList();

        failures.stream()
                .min(Comparator.comparingInt(it -> it.story().length()))
                .ifPresent(shortest -> {
                    throw new AssertionError(
                            failures.size() + " of " + COUNT + " histories failed. The shortest has seed "
                                    + shortest.seed() + ": " + shortest.error().getMessage() + "\n" + shortest.story(),
                            shortest.error());
                });
    }

    private record Failure(long seed, Throwable error, String story) {}

    private Optional<Failure> play(long seed, Wire wire) {
        History history = new History(seed, wire);
        try {
            history.run();
            history.calm();
            history.radio.layout().forEach(cell -> check(history, cell));
            assertThat(history.desk.live())
                    .as("messages that are over and still hold their code")
                    .noneMatch(it -> it.isOver(history.clock.instant()));
            return Optional.empty();
        } catch (AssertionError | RuntimeException e) {
            return Optional.of(new Failure(seed, e, history.story()));
        }
    }

    private static void check(History history, Cell cell) {
        Instant now = history.clock.instant();
        Map<MessageKey, Integer> periods = new HashMap<>();
        history.radio
                .onAir(cell.id())
                .forEach(it -> periods.put(it.key(), it.transmission().periodSeconds()));
        List<String> shown = history.radio.handsetOf(cell.id()).shown().stream()
                .filter(it -> !it.primary())
                .map(Handset.Alert::text)
                .toList();
        assertThat(shown).as("the handset in %s", cell.id()).doesNotHaveDuplicates();

        Map<MessageKey, Integer> intended = new HashMap<>();
        for (Warning warning : history.desk.warnings.values()) {
            for (Message message : warning.messages()) {
                Broadcast broadcast = message.broadcast();
                DeliveryState state = history.desk
                        .standing(broadcast.id())
                        .statusIn(cell.id(), cell.route().trackingArea())
                        .map(Status::state)
                        .orElse(DeliveryState.STOPPED);
                boolean wanted = !broadcast.isOver(now)
                        && broadcast.extent().wanted().contains(cell.id().key());
                if (wanted && (state != DeliveryState.REPLACED || !wasOvertaken(history, broadcast, cell))) {
                    intended.put(broadcast.key(), broadcast.schedule().repetitionSeconds());
                    DeliveryState truth = history.indications ? DeliveryState.BROADCASTING : DeliveryState.ACCEPTED;
                    assertThat(state)
                            .as("the status of %s in %s", broadcast.key(), cell.id())
                            .isIn(truth, history.mayHaveMissedRestartOf(cell) ? DeliveryState.FAILED : truth);
                    assertThat(shown).as("the handset in %s", cell.id()).contains(message.text());
                } else {
                    assertThat(state)
                            .as("the status of %s in %s", broadcast.key(), cell.id())
                            .isIn(DeliveryState.STOPPED, DeliveryState.REPLACED);
                }
            }
        }
        assertThat(periods)
                .as("what is on air in %s, with its period", cell.id())
                .isEqualTo(intended);
    }

    /** Only another ETWS message for that cell excuses one that is wanted and not on air. */
    private static boolean wasOvertaken(History history, Broadcast broadcast, Cell cell) {
        return broadcast.isEtws()
                && history.desk.broadcasts.values().stream()
                        .anyMatch(other -> other.isEtws()
                                && !other.id().equals(broadcast.id())
                                && other.extent()
                                        .reach()
                                        .targets()
                                        .contains(cell.id().key()));
    }
}
