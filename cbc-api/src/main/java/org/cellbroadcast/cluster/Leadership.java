package org.cellbroadcast.cluster;

import static java.util.Objects.requireNonNull;

import com.zaxxer.hikari.HikariDataSource;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.cellbroadcast.database.Chores;
import org.cellbroadcast.database.EmbeddedPostgres;
import org.cellbroadcast.database.Pause;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.context.SmartLifecycle;
import org.springframework.dao.DataAccessResourceFailureException;
import org.springframework.jdbc.core.ConnectionCallback;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.stereotype.Component;

/** Keeps this server's {@link Lease}, and begins and ends its terms as the one that holds the links. */
@Component
public class Leadership implements SmartLifecycle {
    private static final Logger LOG = LoggerFactory.getLogger(Leadership.class);
    private static final Duration BEAT = Duration.ofMillis(500);

    /** A term lapses here before it does in the database, and is counted from before its renewal was asked for. */
    private static final Duration TRUSTED = Lease.LENGTH.minusMillis(500);

    /** A renewal or a leader that is missing for less than this is no obstacle yet, since a takeover needs that long. */
    private static final Duration PATIENCE = Lease.LENGTH.plusSeconds(2);

    /** What only the leader does. Its calls do not overlap. */
    public interface Office {
        /** If it fails, it is resigned and assumed again. */
        void assume(Term term);

        /** The term still holds if the server is merely stopping. */
        void resign(Term term);
    }

    private final HikariDataSource pool;
    private final JdbcTemplate jdbc;
    private final News news;
    private final Chores chores;
    private final ObjectProvider<Office> office;
    private final ScheduledExecutorService threads =
            Executors.newScheduledThreadPool(2, new DefaultThreadFactory("lease", true));
    private final Object session = new Object();
    private final Lookout lookout;
    private final boolean remote;
    private @Nullable Lease lease;

    /** The process id of the last session that tried a renewal. */
    private int renewingProcess;

    private volatile boolean standbyAwaited;
    private volatile boolean paused;
    private volatile @Nullable SQLException failure;
    private volatile long committedNanos = System.nanoTime();
    private volatile long ledNanos = System.nanoTime() - PATIENCE.toNanos();
    private volatile long failedToLeadNanos = ledNanos;
    private long lastSeen = -1;
    private volatile @Nullable Term granted;
    private volatile @Nullable Term served;
    private volatile boolean running;

    Leadership(
            HikariDataSource pool,
            JdbcTemplate jdbc,
            News news,
            Chores chores,
            ObjectProvider<Office> office,
            Optional<EmbeddedPostgres> embedded,
            MeterRegistry meters) {
        this.pool = pool;
        this.jdbc = jdbc;
        this.news = news;
        this.chores = chores;
        this.office = office;
        remote = embedded.isEmpty();
        lookout = requireNonNull(jdbc.execute((ConnectionCallback<Lookout>) connection -> {
            Lookout fresh = new Lookout(news.server, Duration.ofMillis(connection.getNetworkTimeout()));
            // A crashed predecessor's lease then runs out while the rest of the server starts.
            fresh.look(connection);
            return fresh;
        }));
        Gauge.builder("cbc.leader", () -> leads() ? 1 : 0)
                .description("1 on the server that holds the links")
                .register(meters);
    }

    public boolean leads() {
        Term term = served;
        return term != null && term.holds();
    }

    /** Says why the lease's session commits nothing, if so. */
    Optional<Obstacle> commitObstacle() {
        SQLException error = failure;
        if (!isLongAgo(committedNanos)) {
            return Optional.empty();
        }
        if (standbyAwaited) {
            return Optional.of(new Obstacle(Obstacle.Cause.STANDBY_AWAY, "commits wait for a synchronous standby"));
        }
        return Optional.of(
                error == null
                        ? new Obstacle(Obstacle.Cause.DATABASE, "a write gets no answer")
                        : Obstacle.ofFailedWrite(error));
    }

    Optional<Obstacle> leaderObstacle() {
        if (paused) {
            return Optional.of(new Obstacle(Obstacle.Cause.PAUSED, Pause.REASON));
        }
        return leads() || !isLongAgo(ledNanos)
                ? Optional.empty()
                : Optional.of(new Obstacle(Obstacle.Cause.NO_LEADER, "no server holds the links"));
    }

    static boolean isLongAgo(long nanos) {
        return System.nanoTime() - nanos >= PATIENCE.toNanos();
    }

    /** A server that is alone has recovered before it takes its first request. */
    @Override
    @SuppressWarnings("FutureReturnValueIgnored") // A chore reports its own failure.
    public void start() {
        running = true;
        long begun = System.nanoTime();
        beat(Duration.ZERO);
        while (granted == null && !paused && isLongAgo(ledNanos) && !isLongAgo(begun)) {
            beat(BEAT.dividedBy(5));
        }
        threads.scheduleWithFixedDelay(() -> beat(BEAT), 0, 1, TimeUnit.MILLISECONDS);
        follow();
        threads.scheduleWithFixedDelay(this::follow, 0, 50, TimeUnit.MILLISECONDS);
    }

    /** Renews, then listens for so long. */
    private void beat(Duration period) {
        long begun = System.nanoTime();
        chores.attempt("Keeping the lease", () -> {
            try {
                Lease current = renew(begun);
                while (current != null && running && System.nanoTime() - begun < period.toNanos()) {
                    current.notifications(50).forEach(news::heard);
                }
            } catch (SQLException e) {
                failure = e;
                // Only a statement that timed out can have waited for a standby.
                if (!"08006".equals(e.getSQLState())) {
                    standbyAwaited = false;
                }
                disconnect(false);
                LockSupport.parkNanos(period.toNanos() / 2);
                throw new DataAccessResourceFailureException("the lease's session is lost", e);
            }
        });
    }

    private @Nullable Lease renew(long begun) throws SQLException {
        synchronized (session) {
            if (!running) {
                return null;
            }
            if (lease == null) {
                lease = new Lease(pool, news.server);
                lastSeen = -1;
            }
            Lookout.Sight sight = lease.look(lookout);
            Lease.Beat beat = commit(lease, sight);
            Term term = granted;
            long until = begun + TRUSTED.toNanos();
            if (term == null || !beat.leads() || beat.term() != term.number || !term.extend(until, beat.shared())) {
                Optional.ofNullable(term).ifPresent(Term::end);
                granted = beat.leads() ? new Term(beat.term(), jdbc, until, beat.shared()) : null;
            }
            if (leads() || sight.renewedByAnother()) {
                ledNanos = System.nanoTime();
            }
            news.noteCompany(sight.company() || !beat.leads());
            if (lastSeen != beat.term()) {
                lastSeen = beat.term();
                news.missed();
            }
            return lease;
        }
    }

    private Lease.Beat commit(Lease current, Lookout.Sight sight) throws SQLException {
        standbyAwaited = sight.standbyAwaited();
        paused = sight.paused();
        current.end(sight.abandoned());
        if (renewingProcess != current.processId()) {
            current.end(List.of(renewingProcess));
            renewingProcess = current.processId();
        }
        // A server that has just failed to take up the lead lets another try.
        Lease.Beat beat = current.beat(sight, !paused && (!sight.company() || isLongAgo(failedToLeadNanos)), remote);
        committedNanos = System.nanoTime();
        standbyAwaited = false;
        failure = null;
        return beat;
    }

    /** It has a thread of its own, so that a long recovery does not cost the lease. */
    private synchronized void follow() {
        chores.attempt("Taking the lead", () -> {
            Term former = served;
            if (former != null && !former.holds()) {
                LOG.warn("This server no longer leads");
                served = null;
                office.getObject().resign(former);
            }
            Term term = granted;
            if (running && served == null && term != null && term.holds()) {
                try {
                    office.getObject().assume(term);
                } catch (RuntimeException e) {
                    failedToLeadNanos = System.nanoTime();
                    term.end();
                    office.getObject().resign(term);
                    throw e;
                }
                served = term;
                LOG.info("This server leads, in term {}", term.number);
            }
        });
    }

    private void disconnect(boolean release) {
        synchronized (session) {
            try (Lease open = lease) {
                if (open != null && release) {
                    open.release();
                }
            } catch (SQLException e) {
                LOG.debug("The lease will run out by itself", e);
            }
            lease = null;
        }
    }

    @Override
    public synchronized void stop() {
        Optional.ofNullable(served).ifPresent(office.getObject()::resign);
        Optional.ofNullable(granted).ifPresent(Term::end);
        served = null;
        running = false;
        threads.shutdown();
        disconnect(true);
    }

    @Override
    public boolean isRunning() {
        return running;
    }

    /** Before the web server starts, and after it has stopped. */
    @Override
    public int getPhase() {
        return 0;
    }
}
