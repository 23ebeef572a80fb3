package org.cellbroadcast.peers;

import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import java.util.stream.LongStream;
import org.springframework.stereotype.Component;

/** Times new warnings, from the moment that the server takes up their request. */
@Component
public class Stopwatch {
    /** Those that never get there are forgotten in the end. */
    private static final int MAX_RUNNING = 10_000;

    private static final Duration[] BUCKETS = LongStream.of(
                    2, 5, 10, 25, 50, 100, 250, 500, 1000, 2000, 4000, 10_000, 30_000, 60_000)
            .mapToObj(Duration::ofMillis)
            .toArray(Duration[]::new);

    private final io.micrometer.core.instrument.Timer toWire;
    private final io.micrometer.core.instrument.Timer toConfirmed;

    /** By message or by warning, in nanoseconds. */
    private final Map<UUID, Long> running = Collections.synchronizedMap(new LinkedHashMap<>() {
        private static final long serialVersionUID = 1;

        @Override
        protected boolean removeEldestEntry(Map.Entry<UUID, Long> eldest) {
            return size() > MAX_RUNNING;
        }
    });

    Stopwatch(MeterRegistry meters) {
        toWire = io.micrometer.core.instrument.Timer.builder("cbc.accept.to.wire")
                .description("Until a message's first write has left for a peer")
                .serviceLevelObjectives(BUCKETS)
                .register(meters);
        toConfirmed = io.micrometer.core.instrument.Timer.builder("cbc.accept.to.confirmed")
                .description("Until every cell of a warning is confirmed or has failed")
                .serviceLevelObjectives(BUCKETS)
                .register(meters);
    }

    public void start(UUID warning, List<UUID> messages, long begunNanos) {
        running.put(warning, begunNanos);
        messages.forEach(message -> running.put(message, begunNanos));
    }

    public void confirmed(UUID warning) {
        stop(warning, toConfirmed);
    }

    void left(UUID message) {
        stop(message, toWire);
    }

    private void stop(UUID id, io.micrometer.core.instrument.Timer timer) {
        Long begun = running.remove(id);
        if (begun != null) {
            timer.record(System.nanoTime() - begun, TimeUnit.NANOSECONDS);
        }
    }
}
