package org.cellbroadcast.n50;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import org.cellbroadcast.cbs.MessageKey;
import org.cellbroadcast.delivery.Request;
import org.cellbroadcast.http2.HttpMessage;

/**
 * Honours the Retry-After of an overloaded AMF (TS 29.500 6.4). Until that time requests are refused locally, so that
 * another member of the pool is asked. An urgent warning is still sent, unless the AMF rejected that very message.
 */
final class OverloadControl {
    /** A longer Retry-After is cut to this, because a warning cannot wait longer. */
    private static final Duration MAX_RETRY_AFTER = Duration.ofMinutes(1);

    private final Clock clock;
    private final Set<MessageKey> rejected = new HashSet<>();
    private Instant until = Instant.MIN;
    private String cause = "";

    OverloadControl(Clock clock) {
        this.clock = clock;
    }

    void note(HttpMessage answer, MessageKey key) {
        if (answer.status() == 429 || answer.status() == 503) {
            answer.header("retry-after").flatMap(value -> delay(value.strip())).ifPresent(delay -> {
                until = clock.instant().plus(delay.compareTo(MAX_RETRY_AFTER) < 0 ? delay : MAX_RETRY_AFTER);
                cause = N50Response.describe(answer);
                rejected.add(key);
            });
        }
    }

    /** Returns why a request must not be sent now, or nothing if it may be. */
    Optional<String> reasonToWait(Request request) {
        if (!clock.instant().isBefore(until)) {
            rejected.clear();
            return Optional.empty();
        }
        boolean urgent =
                request instanceof Request.Write && request.key().identifier().isUrgent();
        return urgent && !rejected.contains(request.key()) ? Optional.empty() : Optional.of(cause);
    }

    private Optional<Duration> delay(String value) {
        try {
            return Optional.of(
                    value.matches("\\d{1,15}")
                            ? Duration.ofSeconds(Long.parseLong(value))
                            : Duration.between(
                                    clock.instant(), DateTimeFormatter.RFC_1123_DATE_TIME.parse(value, Instant::from)));
        } catch (DateTimeParseException e) {
            return Optional.empty();
        }
    }
}
