package org.cellbroadcast.cluster;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.Optional;
import org.cellbroadcast.text.Words;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.boot.health.contributor.Health;
import org.springframework.boot.health.contributor.HealthIndicator;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.stereotype.Component;

/** Says whether a warning would go out: a write commits, and some server leads. It never waits for the database. */
@Component("sending")
class Readiness implements HealthIndicator {
    private static final Logger LOG = LoggerFactory.getLogger(Readiness.class);

    private final Leadership leadership;
    private final WriteProbe probe;
    private Obstacle.@Nullable Cause logged;

    Readiness(Leadership leadership, WriteProbe probe, MeterRegistry meters) {
        this.leadership = leadership;
        this.probe = probe;
        Gauge.builder("cbc.database.up", () -> writeObstacle().isEmpty() ? 1 : 0)
                .description("1 while a write commits")
                .register(meters);
        Gauge.builder("cbc.ready", () -> obstacle().isEmpty() ? 1 : 0)
                .description("1 while a write commits and some server leads")
                .register(meters);
        for (Obstacle.Cause cause : Obstacle.Cause.values()) {
            Gauge.builder(
                            "cbc.obstacle",
                            () -> obstacle().filter(it -> it.cause() == cause).isPresent() ? 1 : 0)
                    .description("1 for what keeps warnings from going out")
                    .tag("cause", Words.of(cause))
                    .register(meters);
        }
    }

    @Override
    public Health health() {
        return obstacle()
                .map(it -> Health.down().withDetail(Words.of(it.cause()), it.detail()))
                .orElseGet(Health::up)
                .build();
    }

    @Scheduled(fixedDelay = 250)
    synchronized void logChanges() {
        Optional<Obstacle> obstacle = obstacle();
        Obstacle.Cause former = logged;
        logged = obstacle.map(Obstacle::cause).orElse(null);
        if (obstacle.isPresent() && logged != former) {
            LOG.error(
                    "Not ready ({}): {}",
                    Words.of(obstacle.get().cause()),
                    obstacle.get().detail());
        } else if (obstacle.isEmpty() && former != null) {
            LOG.warn("Ready again after {}", Words.of(former));
        }
    }

    /** While no write commits, this server cannot tell whether another leads. */
    private Optional<Obstacle> obstacle() {
        return writeObstacle().or(leadership::leaderObstacle);
    }

    private Optional<Obstacle> writeObstacle() {
        return leadership.commitObstacle().or(probe::obstacle);
    }
}
