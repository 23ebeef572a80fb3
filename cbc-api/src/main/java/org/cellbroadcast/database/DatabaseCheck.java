package org.cellbroadcast.database;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.Set;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.stereotype.Component;

/** Names at the start what is wrong with the database. The server starts all the same, since most warnings would go out. */
@Component
class DatabaseCheck {
    private static final Logger LOG = LoggerFactory.getLogger(DatabaseCheck.class);

    private final JdbcTemplate jdbc;
    private final MeterRegistry meters;

    DatabaseCheck(JdbcTemplate jdbc, MeterRegistry meters) {
        this.jdbc = jdbc;
        this.meters = meters;
        // SQL_ASCII converts nothing, so it gives back whatever it was given.
        check(
                "encoding",
                "current_setting('server_encoding')",
                Set.of("UTF8", "SQL_ASCII"),
                "Texts with other characters will be refused. Dump it, and restore it into one made with ENCODING 'UTF8'.");
        check("fsync", "current_setting('fsync')", Set.of("on"), "A power cut may lose accepted warnings.");
        check(
                "temporary-privilege",
                "has_database_privilege(current_database(), 'TEMPORARY')::text",
                Set.of("true"),
                "Readiness cannot notice a full disk. Grant TEMPORARY on the database to this role.");
    }

    private void check(String setting, String expression, Set<String> sound, String consequence) {
        String value = jdbc.queryForObject("SELECT " + expression, String.class);
        boolean flawed = !sound.contains(value);
        if (flawed) {
            LOG.error("The database's {} is {}. {}", setting, value, consequence);
        }
        Gauge.builder("cbc.database.flaw", () -> flawed ? 1 : 0)
                .description("1 for a setting of the database that was unfit at the start")
                .tag("setting", setting)
                .register(meters);
    }
}
