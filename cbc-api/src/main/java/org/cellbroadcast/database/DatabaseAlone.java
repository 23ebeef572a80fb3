package org.cellbroadcast.database;

import java.util.List;
import java.util.Map;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.flyway.autoconfigure.FlywayAutoConfiguration;
import org.springframework.boot.flyway.autoconfigure.FlywayMigrationStrategy;
import org.springframework.boot.jdbc.autoconfigure.DataSourceAutoConfiguration;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;

/**
 * The database that a server with the same settings would use, embedded or not, with no server and no migration. It is
 * no component, so that a server does not pick it up.
 */
@Import(EmbeddedConfiguration.class)
@ImportAutoConfiguration({DataSourceAutoConfiguration.class, FlywayAutoConfiguration.class})
public class DatabaseAlone {
    /** Returns a context that has a {@code Flyway}. Closing it stops an embedded database. */
    public static ConfigurableApplicationContext open(List<String> settings) {
        return new SpringApplicationBuilder(DatabaseAlone.class)
                .web(WebApplicationType.NONE)
                .logStartupInfo(false)
                .properties(Map.of("logging.level.root", "warn"))
                .run(settings.toArray(String[]::new));
    }

    @Bean
    FlywayMigrationStrategy noMigration() {
        return flyway -> {};
    }
}
