package org.cellbroadcast.database;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import org.cellbroadcast.web.Problems;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.scheduling.annotation.EnableScheduling;

/** Background work, which must outlast a database outage without filling the log. */
@Configuration(proxyBeanMethods = false)
@EnableScheduling
public class Chores {
    private static final Logger LOG = LoggerFactory.getLogger(Chores.class);

    private final Map<String, AtomicBoolean> failing = new ConcurrentHashMap<>();
    private final MeterRegistry meters;

    Chores(MeterRegistry meters) {
        this.meters = meters;
    }

    /** The name becomes a metric's label, so it must be one of a fixed few. */
    public void attempt(String name, Runnable work) {
        try {
            work.run();
            works(name);
        } catch (RuntimeException e) {
            fails(name, e);
        }
    }

    void works(String name) {
        if (stateOf(name).getAndSet(false)) {
            LOG.info("{} works again", name);
        }
    }

    void fails(String name, RuntimeException error) {
        if (!stateOf(name).getAndSet(true)) {
            LOG.error(
                    "{} fails and will be retried: {}",
                    name,
                    NestedExceptionUtils.getMostSpecificCause(error).toString(),
                    Problems.isOutage(error) ? null : error);
        }
    }

    private AtomicBoolean stateOf(String name) {
        return failing.computeIfAbsent(name, key -> {
            AtomicBoolean state = new AtomicBoolean();
            Gauge.builder("cbc.chore.failing", () -> state.get() ? 1 : 0)
                    .description("1 while this background work fails")
                    .tag("chore", name)
                    .register(meters);
            return state;
        });
    }
}
