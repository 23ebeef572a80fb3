package org.cellbroadcast.sim;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Clock;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.cellbroadcast.area.Cell;
import org.cellbroadcast.area.Technology;
import org.cellbroadcast.cbs.Cadence;
import org.cellbroadcast.cbs.MessageKey;
import org.cellbroadcast.delivery.Broadcast;
import org.cellbroadcast.delivery.DeliveryState;
import org.cellbroadcast.delivery.Standing;
import org.cellbroadcast.delivery.Status;
import org.cellbroadcast.sim.radio.Handset;
import org.cellbroadcast.sim.radio.RadioNetwork;
import org.cellbroadcast.warning.Message;
import org.cellbroadcast.warning.Warning;

/**
 * Checks, at the end of a history, that the network, the status and the handsets all agree with the intent.
 *
 * @param concurrent whether a cell can carry several messages
 * @param mayShowFailed the cells whose restart the CBC had no way of learning
 */
record Truth(
        Desk desk,
        RadioNetwork radio,
        Clock clock,
        boolean indications,
        boolean concurrent,
        Predicate<Cell> mayShowFailed) {

    void check() {
        Map<Message, Standing> standings = new LinkedHashMap<>();
        for (Warning warning : desk.warnings.values()) {
            warning.messages()
                    .forEach(
                            it -> standings.put(it, desk.standing(it.broadcast().id())));
        }
        radio.layout().forEach(cell -> check(cell, standings));
        assertThat(desk.live())
                .as("messages that are over and still hold their code")
                .noneMatch(it -> it.isOver(clock.instant()));
    }

    private void check(Cell cell, Map<Message, Standing> standings) {
        Map<MessageKey, Integer> periods = new HashMap<>();
        radio.onAir(cell.id())
                .forEach(it -> periods.put(it.key(), it.transmission().periodSeconds()));
        List<String> shown = radio.handsetOf(cell.id()).shown().stream()
                .filter(it -> !it.primary())
                .map(Handset.Alert::text)
                .toList();
        require(Set.copyOf(shown).size() == shown.size(), cell, () -> "the handset has shown " + shown);
        Map<MessageKey, Integer> intended = new HashMap<>();
        standings.forEach((message, standing) -> {
            Broadcast broadcast = message.broadcast();
            DeliveryState state = standing.statusIn(cell.id(), cell.route().trackingArea())
                    .map(Status::state)
                    .orElse(DeliveryState.STOPPED);
            Supplier<String> status = () -> broadcast.key() + " is " + state;
            boolean wanted = !broadcast.isOver(clock.instant())
                    && broadcast.extent().wanted().contains(cell.id().key());
            if (wanted && (state != DeliveryState.REPLACED || !mustGiveWay(broadcast, cell, periods.keySet()))) {
                intended.put(broadcast.key(), periodOf(broadcast));
                DeliveryState truth = indications ? DeliveryState.BROADCASTING : DeliveryState.ACCEPTED;
                require(state == truth || (state == DeliveryState.FAILED && mayShowFailed.test(cell)), cell, status);
                require(shown.contains(message.text()), cell, () -> "the handset has not shown " + message.text());
            } else {
                require(state.isEnded(), cell, status);
            }
        });
        require(periods.equals(intended), cell, () -> "the periods on air are " + periods + " and not " + intended);
    }

    /** A GSM cell counts in units of 1.883 s, which the simulated BSC turns back into whole seconds. */
    private int periodOf(Broadcast broadcast) {
        int seconds = broadcast.schedule().repetitionSeconds();
        return radio.layout().get(0).id().technology() == Technology.GSM ? gsmPeriod(seconds) : seconds;
    }

    static int gsmPeriod(int seconds) {
        return Cadence.forGsm(seconds, 0, 1).period() * Cadence.GSM_UNIT_MILLIS / 1000;
    }

    /** Only another ETWS message for that cell, or one at least as grave in its place, excuses a wanted message. */
    private boolean mustGiveWay(Broadcast broadcast, Cell cell, Set<MessageKey> onAir) {
        if (!concurrent && onAir.stream().anyMatch(other -> gravityOf(other) >= gravityOf(broadcast.key()))) {
            return true;
        }
        return broadcast.isEtws()
                && desk.broadcasts.values().stream()
                        .anyMatch(other -> other.isEtws()
                                && !other.id().equals(broadcast.id())
                                && other.extent()
                                        .reach()
                                        .targets()
                                        .contains(cell.id().key()));
    }

    private static int gravityOf(MessageKey key) {
        return key.identifier().isUrgent() ? 2 : key.identifier().isAdditionalLanguage() ? 0 : 1;
    }

    /** This runs a hundred times in each history, where AssertJ would take a good part of the time. */
    private static void require(boolean condition, Cell cell, Supplier<String> finding) {
        if (!condition) {
            throw new AssertionError("in " + cell.id() + ", " + finding.get());
        }
    }
}
