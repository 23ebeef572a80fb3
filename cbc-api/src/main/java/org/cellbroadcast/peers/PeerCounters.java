package org.cellbroadcast.peers;

import static java.util.Objects.requireNonNull;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.MeterBinder;
import java.util.List;
import java.util.function.BiFunction;
import org.cellbroadcast.delivery.Status;
import org.springframework.stereotype.Component;

/** Starts each link's counters at zero, because Prometheus sees no increase in a series that begins with its first event. */
@Component
class PeerCounters implements MeterBinder {
    @Override
    public void bindTo(MeterRegistry meters) {
        meters.config().onMeterAdded(meter -> {
            if (meter.getId().getName().equals("cbc.peer.up")) {
                start(meters, requireNonNull(meter.getId().getTag("peer")));
            }
        });
    }

    private static void start(MeterRegistry meters, String peer) {
        BiFunction<String, String, Meter.MeterProvider<Counter>> counter = (name, help) ->
                Counter.builder(name).description(help).tag("peer", peer).withRegistry(meters);
        for (String operation : List.of("write", "stop", "stop-all")) {
            counter.apply("cbc.requests", "Writes, stops and Stop-Alls, before splitting")
                    .withTag("operation", operation);
            for (String cause : List.of("accepted", Status.NO_ANSWER)) {
                counter.apply("cbc.answers", "What came of requests").withTags("operation", operation, "cause", cause);
            }
        }
        for (String state : List.of("failed", "restarted", "emergency-messages-lost")) {
            counter.apply("cbc.cell.reports", "Cells reported failed or restarted")
                    .withTag("state", state);
        }
        for (String cause : List.of("error-indication", "reports-lost")) {
            counter.apply("cbc.protocol.errors", "Faulty or unexpected PDUs, and Error Indications received")
                    .withTag("cause", cause);
        }
        counter.apply("cbc.retries", "Requests that follow a failed one for the same message and pool")
                .withTags();
        counter.apply("cbc.empty.reports", "Radio nodes that scheduled a write in none of their cells")
                .withTags();
    }
}
