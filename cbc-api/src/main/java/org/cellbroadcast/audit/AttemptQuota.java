package org.cellbroadcast.audit;

import static java.util.Objects.requireNonNullElse;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.github.bucket4j.Bucket;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import org.cellbroadcast.access.Caller;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.stereotype.Component;

/**
 * Lets each key leave as many entries about attempts that changed nothing as its rate allows requests. A cancel is taken
 * at any rate, so without this a key could fill the disk with cancels that are refused.
 */
@Component
public class AttemptQuota {
    private record Holder(String name, int rate) {}

    /** A bucket is full again after a second, so one that has been idle can go. */
    private final Cache<Holder, Bucket> buckets =
            Caffeine.newBuilder().expireAfterAccess(Duration.ofMinutes(1)).build();

    private final int standard;
    private final Counter unstored;

    AttemptQuota(@Value("${cbc.rate-limit:1000}") int standard, MeterRegistry meters) {
        this.standard = standard;
        unstored = Counter.builder("cbc.audit.unstored")
                .description("Attempts that changed nothing and have no audit entry, since their key was past its rate")
                .register(meters);
    }

    /** Returns whether an attempt may be stored, and counts it if not. */
    public boolean admits(Caller caller) {
        int rate = Math.max(1, requireNonNullElse(caller.limits().requestsPerSecond(), standard));
        Bucket bucket = buckets.get(
                new Holder(caller.name(), rate),
                holder -> Bucket.builder()
                        .addLimit(limit -> limit.capacity(rate).refillGreedy(rate, Duration.ofSeconds(1)))
                        .withNanosecondPrecision()
                        .build());
        boolean admitted = bucket.tryConsume(1);
        if (!admitted) {
            unstored.increment();
        }
        return admitted;
    }
}
