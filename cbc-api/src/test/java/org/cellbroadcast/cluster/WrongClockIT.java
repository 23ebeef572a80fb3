package org.cellbroadcast.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.StandardCopyOption;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.cellbroadcast.sim.radio.Handset;
import org.cellbroadcast.testing.Rest;
import org.flywaydb.core.Flyway;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The built jar and its database on a machine whose wall clock libfaketime sets. Monotonic time stays true. */
@Tag("system")
class WrongClockIT extends OnRealMachine {
    @BeforeEach
    void fakeTheClock() throws IOException {
        // The loader puts the machine's own folder of libraries in place of $LIB.
        jar.environment.putAll(Map.of(
                "LD_PRELOAD", "/usr/$LIB/faketime/libfaketimeMT.so.1",
                "FAKETIME_TIMESTAMP_FILE", jar.folder.resolve("clock").toString(),
                "FAKETIME_CACHE_DURATION", "1",
                "FAKETIME_DONT_FAKE_MONOTONIC", "1",
                "FAKETIME_FORCE_MONOTONIC_FIX", "0"));
        setClock("+0");
        assertThat(jar.start("", List.of("true")).expect(0))
                .as("These tests need the package libfaketime")
                .isEmpty();
        startDatabase("UTF8");
    }

    private void setClock(String offset) throws IOException {
        Files.move(
                Files.writeString(jar.folder.resolve("next"), offset + "\n"),
                jar.folder.resolve("clock"),
                StandardCopyOption.ATOMIC_MOVE);
    }

    private void awaitOnAir(String warning) {
        int serial = rest.get(warning).at("/messages/0/serialNumber").asInt();
        Rest.eventually(() -> assertThat(network.radio().onAir(CELL))
                .extracting(it -> it.key().serial().value())
                .containsExactly(serial));
        Rest.eventually(
                () -> assertThat(rest.get(warning).path("state").asString()).isEqualTo("active"));
        awaitShown(warning);
    }

    @Test
    void stepsAndCrashesLeaveOnAirWhatShouldBe() throws IOException {
        startServer();
        rest.attach(network);
        Instant now = Clock.systemUTC().instant();
        String active = send("Now", ", 'expiresAt': '" + now.plusSeconds(3600) + "'");
        String scheduled = send("Later", ", 'startsAt': '" + now.plusSeconds(5400) + "'");

        setClock("+2h");
        server.await("(stepped forward by 7200 s)");
        awaitOnAir(scheduled);
        setClock("+0");
        server.await("(stepped back by 7200 s)");
        awaitOnAir(active);

        setClock("+2h");
        awaitOnAir(scheduled);
        Rest.eventually(
                () -> assertThat(count("broadcasts WHERE released_at IS NULL")).isOne());
        server.kill();
        setClock("-10m");
        startServer();

        assertThat(server.output()).contains("stepped back by", "This server leads");
        awaitOnAir(active);
        awaitShown(send("After the crash", ""));
        assertThat(count("leader WHERE shared")).isZero();
        assertThat(network.radio().handsetOf(CELL).shown())
                .extracting(Handset.Alert::text)
                .containsExactly("Now", "Later", "After the crash");
    }

    @Test
    void aStartTwoYearsAheadPurgesOnlyWhatIsOldAndNotAllOfThatAtOnce() throws IOException {
        Flyway.configure()
                .dataSource(jdbc().getDataSource())
                .target("13")
                .load()
                .migrate();
        jdbc().execute("""
            INSERT INTO audit_log SELECT -n, now() - CASE WHEN n = 10 THEN interval '-9 years' WHEN n > 5 THEN interval '14 months' ELSE interval '12 months' END,
                '', 'old', '', '{}', '', NULL, '', '' FROM generate_series(1, 100015) n;
            INSERT INTO audit_log VALUES (0, now(), '', 'recent', '', '{}', '', NULL, '', '')""");

        setClock("+730d");
        startServer();
        Rest.eventually(
                () -> assertThat(count("audit_log WHERE action = 'old'")).isEqualTo(15));
        assertThat(server.output()).contains("days past the last time");
        assertThat(metric("cbc_clock_distrusted_seconds"))
                .isGreaterThan(Duration.ofDays(729).toSeconds());

        server.kill();
        startServer();
        Rest.eventually(
                () -> assertThat(count("audit_log WHERE action = 'old'")).isEqualTo(5));
    }

    private int count(String rows) {
        return jdbc().queryForObject("SELECT count(*) FROM " + rows, Integer.class);
    }
}
