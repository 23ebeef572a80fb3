package org.cellbroadcast.admission;

import static java.util.Objects.requireNonNull;

import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.MeterBinder;
import java.util.EnumMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.coyote.AbstractProtocol;
import org.cellbroadcast.text.Words;
import org.cellbroadcast.web.ApiException;
import org.slf4j.LoggerFactory;
import org.springframework.boot.tomcat.servlet.TomcatServletWebServerFactory;
import org.springframework.boot.web.server.WebServerFactoryCustomizer;
import org.springframework.http.HttpStatus;
import org.springframework.stereotype.Component;

/**
 * All the places that a request can hold. Whoever waits for a client or for a lane holds a thread, so that takes a place
 * too, and Tomcat is given a thread for each of those beside its own.
 */
@Component
class Capacity implements WebServerFactoryCustomizer<TomcatServletWebServerFactory>, MeterBinder {
    private static final long NEEDED_HEAP_BYTES = 768L << 20;
    /** Some collectors do not count one of their spaces as heap. */
    private static final double COUNTED_SHARE = 0.85;
    /** Two large requests are worked on at once, and the rest of the heap is for the inventory and all that is smaller. */
    private static final double SHARE_OF_ONE_REQUEST = 0.3;

    private static final int ARRIVING = 256;
    private static final int QUEUED = 160;
    private static final int REFUSED = 64;

    /**
     * Urgent requests have one of these and all others another.
     *
     * @param requests for those that are received, wait or are worked on
     * @param bodies for those among them whose body is not small
     */
    record Room(Places requests, Places bodies) {
        Room() {
            this(new Places(QUEUED, 128), new Places(48, 40));
        }
    }

    /** For small changes while their bodies arrive. */
    final Places arriving = new Places(ARRIVING, 200);
    /** For requests that have been refused while their bodies still arrive. */
    final Places refused = new Places(REFUSED, REFUSED);

    final long heapBytesOfOneRequest = (long) (Runtime.getRuntime().maxMemory() * SHARE_OF_ONE_REQUEST);

    private final Room urgent = new Room();
    private final Room other = new Room();
    private final Map<Lane, Places> lanes = new EnumMap<>(Lane.class);
    private final Map<Lane, AtomicLong> shed = new EnumMap<>(Lane.class);

    Capacity() {
        for (Lane lane : Lane.values()) {
            lanes.put(lane, new Places(lane.places, lane.share));
            shed.put(lane, new AtomicLong());
        }
        long heap = Runtime.getRuntime().maxMemory();
        if (heap < NEEDED_HEAP_BYTES * COUNTED_SHARE) {
            LoggerFactory.getLogger(Capacity.class)
                    .warn("The heap of {} MiB may run out under load; give the server -Xmx768m or more", heap >> 20);
        }
    }

    @Override
    public void customize(TomcatServletWebServerFactory factory) {
        factory.addEngineValves(new UnreadBodies(refused));
        factory.addConnectorCustomizers(connector -> {
            if (connector.getProtocolHandler() instanceof AbstractProtocol<?> protocol) {
                protocol.setMaxThreads(protocol.getMaxThreads() + ARRIVING + 2 * QUEUED + REFUSED);
            }
        });
    }

    @Override
    public void bindTo(MeterRegistry meters) {
        lanes.forEach((lane, places) -> {
            Gauge.builder("cbc.requests.working", places::taken)
                    .description("Requests that are being worked on")
                    .tag("lane", Words.of(lane))
                    .register(meters);
            Gauge.builder("cbc.requests.waiting", places::waiting)
                    .description("Requests that wait for a place in their lane")
                    .tag("lane", Words.of(lane))
                    .register(meters);
            FunctionCounter.builder("cbc.requests.shed", requireNonNull(shed.get(lane)), AtomicLong::get)
                    .description("Requests refused because too many of their kind were under way")
                    .tag("lane", Words.of(lane))
                    .register(meters);
        });
    }

    Places of(Lane lane) {
        return requireNonNull(lanes.get(lane));
    }

    Room roomOf(Lane lane) {
        return lane.isUrgent() ? urgent : other;
    }

    /** Counts a request for which there is no place, and returns its refusal. */
    ApiException shed(Lane lane) {
        requireNonNull(shed.get(lane)).incrementAndGet();
        return new ApiException(
                HttpStatus.TOO_MANY_REQUESTS,
                "request",
                "too many requests of its kind (" + Words.of(lane) + ") are under way; try again");
    }
}
