package org.cellbroadcast.delivery;

import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BinaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cellbroadcast.area.Column;
import org.cellbroadcast.area.Target;
import org.cellbroadcast.area.TargetSet;
import org.cellbroadcast.area.WholeNetwork;

/**
 * The delivery status of a whole warning, for each cell and pool. Where the warning's messages are in different states,
 * the one declared first in {@link DeliveryState} counts.
 */
public final class Progress {
    private final TargetSet cells;
    private final Column<Status> statuses;
    private final SortedMap<String, Status> pools = new TreeMap<>();
    private final Map<DeliveryState, Integer> counts = new EnumMap<>(DeliveryState.class);
    private final boolean settled;
    private final TargetSet failedAreas;

    /** The {@code former} messages have been superseded, and count only where they have yet to be stopped. */
    public Progress(List<Standing> current, List<Standing> former) {
        cells = Stream.concat(
                        current.stream()
                                .map(message -> message.targets().cellCount()
                                                == message.targets().size()
                                        ? message.targets()
                                        : message.targets().filter(Target::isCell)),
                        former.stream()
                                .map(message ->
                                        TargetSet.ofKeys(stopping(message).mapToLong(message.targets()::keyAt))))
                .reduce(TargetSet.EMPTY, TargetSet::union);
        statuses = new Column<>(cells.size());
        current.stream()
                .filter(message -> !message.isWaitingToStart())
                .forEach(message -> add(message, Progress::first));
        BinaryOperator<Status> later =
                current.stream().allMatch(Standing::isWaitingToStart) ? Progress::first : Progress::unlessBusy;
        current.stream().filter(Standing::isWaitingToStart).forEach(message -> add(message, later));
        for (Standing message : former) {
            stopping(message).forEach(i -> {
                int at = cells.indexOf(message.targets().keyAt(i));
                if (!statuses.isSet(at) || statuses.get(at).state().isEnded()) {
                    statuses.set(at, message.statusAt(i));
                }
            });
            message.pools().forEach((pool, status) -> {
                if (status.state() == DeliveryState.STOPPING) {
                    pools.merge(pool, status, Progress::first);
                }
            });
        }
        for (int from = 0, to; from < statuses.size(); from = to) {
            to = statuses.endOfRun(from);
            counts.merge(statuses.get(from).state(), to - from, Integer::sum);
        }
        failedAreas = TargetSet.ofKeys(current.stream()
                .flatMapToLong(message -> IntStream.range(
                                message.targets().cellCount(), message.targets().size())
                        .filter(i -> message.statusAt(i).state() == DeliveryState.FAILED)
                        .mapToLong(message.targets()::keyAt))
                .filter(key -> key != WholeNetwork.KEY));
        settled = Stream.concat(current.stream(), former.stream()).allMatch(Standing::isSettled);
    }

    private void add(Standing message, BinaryOperator<Status> combined) {
        int count = message.targets().cellCount();
        TargetSet.Cursor cursor = cells.cursor();
        for (int i = 0; i < count; i++) {
            int at =
                    count == cells.size() ? i : cursor.indexOf(message.targets().keyAt(i));
            statuses.set(
                    at,
                    !statuses.isSet(at) ? message.statusAt(i) : combined.apply(statuses.get(at), message.statusAt(i)));
        }
        message.pools().forEach((pool, status) -> pools.merge(pool, status, combined));
    }

    /** A text that starts tomorrow must not make a cell look pending while it broadcasts today's. */
    private static Status unlessBusy(Status present, Status later) {
        return present.state().isEnded() ? first(present, later) : present;
    }

    private static IntStream stopping(Standing message) {
        return IntStream.range(0, message.targets().cellCount())
                .filter(i -> message.statusAt(i).state() == DeliveryState.STOPPING);
    }

    private static Status first(Status one, Status other) {
        return one.state().compareTo(other.state()) <= 0 ? one : other;
    }

    public TargetSet cells() {
        return cells;
    }

    /** Returns the tracking and emergency areas without known cells that no pool has accepted. */
    public TargetSet failedAreas() {
        return failedAreas;
    }

    public Status statusAt(int position) {
        return statuses.get(position);
    }

    public int count(DeliveryState state) {
        return counts.getOrDefault(state, 0);
    }

    public SortedMap<String, Status> pools() {
        return Collections.unmodifiableSortedMap(pools);
    }

    public boolean isSettled() {
        return settled;
    }
}
