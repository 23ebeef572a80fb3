package org.cellbroadcast.server;

import java.time.Clock;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.cellbroadcast.time.SystemClock;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.AutoConfigurationPackage;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.boot.context.properties.ConfigurationPropertiesScan;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Fallback;
import org.springframework.core.env.Environment;

@SpringBootApplication(scanBasePackages = Server.ROOT, proxyBeanMethods = false)
@AutoConfigurationPackage(basePackages = Server.ROOT)
@ConfigurationPropertiesScan(Server.ROOT)
public class Server {
    static final String ROOT = "org.cellbroadcast";

    /** Returns once the server takes requests. The arguments are settings such as {@code --server.port=9000}. */
    public static ConfigurableApplicationContext start(List<String> arguments, Object... beans) {
        SpringApplication application = new SpringApplication(Server.class);
        application.setMainApplicationClass(Server.class);
        application.addInitializers(context -> Arrays.stream(beans)
                .forEach(bean -> context.getBeanFactory()
                        .registerSingleton(bean.getClass().getName(), bean)));
        return application.run(arguments.toArray(String[]::new));
    }

    public static String urlOf(ConfigurableApplicationContext server) {
        String address = server.getEnvironment().getRequiredProperty("server.address");
        Environment settings = server.getEnvironment();
        boolean tls = settings.getProperty("server.ssl.enabled", Boolean.class, true)
                && Stream.of("bundle", "key-store", "certificate")
                        .anyMatch(name -> settings.containsProperty("server.ssl." + name));
        return (tls ? "https://" : "http://") + (address.contains(":") ? "[" + address + "]" : address) + ":"
                + server.getEnvironment().getRequiredProperty("local.server.port");
    }

    @Bean
    @Fallback
    Clock clock() {
        return new SystemClock(ZoneOffset.UTC);
    }
}
