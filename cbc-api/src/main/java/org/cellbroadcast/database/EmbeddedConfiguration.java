package org.cellbroadcast.database;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.binder.MeterBinder;
import java.io.File;
import java.nio.file.Path;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.jdbc.autoconfigure.JdbcConnectionDetails;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Condition;
import org.springframework.context.annotation.ConditionContext;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.type.AnnotatedTypeMetadata;

@Configuration(proxyBeanMethods = false)
@Conditional(EmbeddedConfiguration.NoUrl.class)
class EmbeddedConfiguration {

    static final class NoUrl implements Condition {
        @Override
        public boolean matches(ConditionContext context, AnnotatedTypeMetadata metadata) {
            return context.getEnvironment()
                    .getProperty("spring.datasource.url", "")
                    .isBlank();
        }
    }

    @Bean
    EmbeddedPostgres embeddedPostgres(
            @Value("${cbc.data-dir:}") String folder, @Value("${cbc.take-over:false}") boolean takeOver) {
        return EmbeddedPostgres.start(Path.of(folder.isBlank() ? "data" : folder), takeOver);
    }

    @Bean
    MeterBinder diskSpace(EmbeddedPostgres postgres) {
        File folder = postgres.dataFolder().toFile();
        return meters -> {
            Gauge.builder("cbc.disk.free.bytes", folder::getUsableSpace)
                    .description("Free space on the embedded database's disk")
                    .register(meters);
            Gauge.builder("cbc.disk.size.bytes", folder::getTotalSpace)
                    .description("The size of that disk")
                    .register(meters);
        };
    }

    @Bean
    JdbcConnectionDetails connectionDetails(EmbeddedPostgres postgres) {
        return new JdbcConnectionDetails() {
            @Override
            public String getUsername() {
                return EmbeddedPostgres.USER;
            }

            @Override
            public String getPassword() {
                return postgres.password();
            }

            @Override
            public String getJdbcUrl() {
                return postgres.url();
            }
        };
    }
}
