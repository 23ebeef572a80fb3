package org.cellbroadcast.sim.radio;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.cellbroadcast.area.Cell;
import org.cellbroadcast.area.CellId;
import org.cellbroadcast.area.Target;
import org.cellbroadcast.area.WholeNetwork;
import org.cellbroadcast.cbs.Cadence;
import org.cellbroadcast.cbs.MessageKey;
import org.cellbroadcast.cbs.SerialNumber;
import org.jspecify.annotations.Nullable;

/**
 * What a BSC or an RNC does in one of its cells. It knows a message by its MI and the upper twelve bits of its SN, and a
 * GSM cell has one place for an emergency message beside its texts.
 */
public record Keeper(RadioNetwork network, String pool) {
    public enum Verdict {
        DONE,
        NO_SUCH_CELL,
        NOT_OPERATIONAL,
        ALREADY_USED,
        NOT_IDENTIFIED,
        OCCUPIED
    }

    /** The number of broadcasts is that of the message which was there. */
    public record Answer(Verdict verdict, int broadcasts) {
        static Answer of(Verdict verdict) {
            return new Answer(verdict, 0);
        }
    }

    /** Its own cells that are named or lie in a blanket, and the named ones that are not its own. */
    public List<CellId> cellsIn(List<Target> area) {
        Set<Target> named = Set.copyOf(area);
        return Stream.concat(
                        area.stream().filter(CellId.class::isInstance).map(CellId.class::cast),
                        area.stream().allMatch(CellId.class::isInstance)
                                ? Stream.empty()
                                : network.layout().stream()
                                        .filter(cell -> pool.equals(cell.route().pool())
                                                && (named.contains(new WholeNetwork())
                                                        || named.contains(
                                                                cell.route().trackingArea())))
                                        .map(Cell::id))
                .distinct()
                .toList();
    }

    public Answer write(
            CellId id, boolean emergency, MessageKey key, @Nullable SerialNumber old, Transmission transmission) {
        return in(id, (cell, now) -> {
            Optional<OnAir> replaced =
                    old == null ? Optional.empty() : cell.find(emergency, new MessageKey(key.identifier(), old), now);
            boolean down = cell.hasFailed() || (emergency && cell.hasFailedForEmergencies());
            if (down || (old != null && replaced.isEmpty())) {
                return Answer.of(down ? Verdict.NOT_OPERATIONAL : Verdict.NOT_IDENTIFIED);
            }
            if (old == null
                    && (emergency
                            ? cell.hasEmergency(now)
                            : cell.find(false, key, now).isPresent())) {
                return Answer.of(emergency ? Verdict.OCCUPIED : Verdict.ALREADY_USED);
            }
            replaced.ifPresent(cell::remove);
            cell.put(emergency, new OnAir(key, transmission, now));
            return new Answer(
                    Verdict.DONE, replaced.map(it -> it.broadcastsAt(now)).orElse(0));
        });
    }

    /** Tells how often a message has been broadcast, and ends it if so asked. */
    public Answer look(CellId id, boolean emergency, MessageKey key, boolean kill) {
        return in(
                id,
                (cell, now) -> cell.find(emergency, key, now)
                        .map(message -> {
                            if (kill) {
                                cell.remove(message);
                            }
                            return new Answer(Verdict.DONE, message.broadcastsAt(now));
                        })
                        .orElse(Answer.of(Verdict.NOT_IDENTIFIED)));
    }

    public Answer reset(CellId id) {
        return in(id, (cell, now) -> {
            cell.setFailed(cell.hasFailed());
            return Answer.of(Verdict.DONE);
        });
    }

    /** In place of the number of broadcasts, the percentage of the channel that its texts take. */
    public Answer load(CellId id) {
        return in(
                id,
                (cell, now) -> new Answer(Verdict.DONE, (int) Math.min(
                        100,
                        Math.round(cell.onAir(now).stream()
                                .map(OnAir::transmission)
                                .mapToDouble(it -> it.cbData() == null
                                        ? 0
                                        : it.cbData().at(0)
                                                * (Cadence.GSM_UNIT_MILLIS / 10.0)
                                                / Math.max(1, it.periodSeconds()))
                                .sum()))));
    }

    private Answer in(CellId id, BiFunction<RadioCell, Instant, Answer> action) {
        return network.inCell(id, pool, action).orElse(Answer.of(Verdict.NO_SUCH_CELL));
    }
}
