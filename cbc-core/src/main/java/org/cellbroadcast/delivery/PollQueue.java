package org.cellbroadcast.delivery;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * The deliveries that may have a request to send. Those that wait for a known time sleep until then, so that thousands
 * of slow retries cost a poll nothing.
 */
final class PollQueue {
    private record Alarm(Instant at, long order, PoolDelivery delivery) {}

    private final Set<PoolDelivery> awake = new LinkedHashSet<>();
    private final Map<PoolDelivery, Alarm> asleep = new HashMap<>();
    private final NavigableSet<Alarm> alarms =
            new TreeSet<>(Comparator.comparing(Alarm::at).thenComparingLong(Alarm::order));
    private long alarmsSet;

    void wake(PoolDelivery delivery) {
        cancelAlarm(delivery);
        awake.add(delivery);
    }

    /** Leaves a delivery alone until this time, or with {@link Instant#MAX} until it is woken. */
    void sleep(PoolDelivery delivery, Instant until) {
        cancelAlarm(delivery);
        awake.remove(delivery);
        if (until.isBefore(Instant.MAX)) {
            Alarm alarm = new Alarm(until, alarmsSet++, delivery);
            asleep.put(delivery, alarm);
            alarms.add(alarm);
        }
    }

    /** Returns the deliveries to poll now, the most urgent first. */
    List<PoolDelivery> due(Instant now) {
        while (!alarms.isEmpty() && !now.isBefore(alarms.first().at())) {
            wake(alarms.first().delivery());
        }
        List<PoolDelivery> order = new ArrayList<>(awake);
        order.sort(Comparator.comparingInt(PoolDelivery::priority)
                .thenComparingLong(delivery -> delivery.tracked.arrivalOrder));
        return order;
    }

    Stream<PoolDelivery> waiting() {
        return Stream.concat(awake.stream(), asleep.keySet().stream());
    }

    private void cancelAlarm(PoolDelivery delivery) {
        Alarm alarm = asleep.remove(delivery);
        if (alarm != null) {
            alarms.remove(alarm);
        }
    }
}
