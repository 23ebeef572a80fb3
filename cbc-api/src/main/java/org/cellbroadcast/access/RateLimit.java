package org.cellbroadcast.access;

import static java.util.Objects.requireNonNullElse;

import io.github.bucket4j.Bucket;
import io.github.bucket4j.TimeMeter;
import jakarta.servlet.http.HttpServletRequest;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import org.cellbroadcast.time.MonotonicTime;
import org.cellbroadcast.web.Api;
import org.cellbroadcast.web.ApiException;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.http.HttpStatus;
import org.springframework.stereotype.Component;
import org.springframework.web.context.request.RequestAttributes;
import org.springframework.web.context.request.RequestContextHolder;

/** So many requests a second for each caller, and as many at once. What ends a warning is never counted or refused. */
@Component
public class RateLimit {
    private static final Pattern ENDS_WARNINGS =
            Pattern.compile(Api.V1 + "/((warnings|campaigns)/[^/]+/(cancel|reject)|campaigns/cancel|stop-all)");
    private static final String DEFERRED = RateLimit.class.getName();
    private static final int MAX_BUCKETS = 100_000;

    private record Holder(String name, int rate) {}

    private final Map<Holder, Bucket> buckets = new ConcurrentHashMap<>();
    private final int standard;
    private final TimeMeter time;

    RateLimit(@Value("${cbc.rate-limit:1000}") int standard, Clock clock) {
        if (standard < 1) {
            throw new IllegalArgumentException("CBC_RATE_LIMIT is a number of requests a second, and at least 1");
        }
        this.standard = standard;
        MonotonicTime monotonic = MonotonicTime.of(clock);
        time = new TimeMeter() {
            @Override
            public long currentTimeNanos() {
                return Duration.between(Instant.EPOCH, monotonic.monotonic()).toNanos();
            }

            @Override
            public boolean isWallClockBased() {
                return false;
            }
        };
    }

    /** Only the body of a CAP message shows whether it ends a warning, so its route calls this for all that do not. */
    public static void enforceDeferred() {
        RequestAttributes request = RequestContextHolder.getRequestAttributes();
        if (request != null
                && request.getAttribute(DEFERRED, RequestAttributes.SCOPE_REQUEST) instanceof String message) {
            throw new ApiException(HttpStatus.TOO_MANY_REQUESTS, "Authorization", message);
        }
    }

    /** For a way in that is no route of ours. */
    public void enforce(Caller caller) {
        count(caller).ifPresent(message -> {
            throw new ApiException(HttpStatus.TOO_MANY_REQUESTS, "request", message);
        });
    }

    /** Why the request is refused, if it is. */
    Optional<String> refusal(Caller caller, HttpServletRequest request) {
        boolean acts = request.getMethod().equals("POST") && caller.role().includes(Role.SENDER);
        if (acts && ENDS_WARNINGS.matcher(request.getServletPath()).matches()) {
            return Optional.empty();
        }
        Optional<String> refusal = count(caller);
        if (refusal.isPresent() && acts && request.getServletPath().equals(Api.V1 + "/cap")) {
            request.setAttribute(DEFERRED, refusal.get());
            return Optional.empty();
        }
        return refusal;
    }

    private Optional<String> count(Caller caller) {
        if (buckets.size() > MAX_BUCKETS) {
            buckets.clear();
        }
        int rate = Math.max(1, requireNonNullElse(caller.limits().requestsPerSecond(), standard));
        Bucket bucket = buckets.computeIfAbsent(
                new Holder(caller.name(), rate),
                holder -> Bucket.builder()
                        .addLimit(limit -> limit.capacity(rate).refillGreedy(rate, Duration.ofSeconds(1)))
                        .withCustomTimePrecision(time)
                        .build());
        return bucket.tryConsume(1)
                ? Optional.empty()
                : Optional.of("this key may make " + rate
                        + " requests a second; wait and try again. A cancel is always taken");
    }
}
