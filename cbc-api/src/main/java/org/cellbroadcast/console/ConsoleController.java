package org.cellbroadcast.console;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.swagger.v3.oas.annotations.Operation;
import java.util.List;
import java.util.Locale;
import org.cellbroadcast.cap.Profiles;
import org.cellbroadcast.sim.Simulator;
import org.cellbroadcast.web.Api;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.core.env.Environment;
import org.springframework.core.io.ClassPathResource;
import org.springframework.core.io.Resource;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.servlet.config.annotation.ResourceHandlerRegistry;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;

@RestController
class ConsoleController implements WebMvcConfigurer {
    @JsonInclude(JsonInclude.Include.NON_NULL)
    record SettingsView(
            List<String> localLanguages,
            String capProfile,
            List<String> capProfiles,
            boolean simulator,
            @Nullable String tileUrl,
            @Nullable String tileAttribution) {}

    private final String policy;
    private final SettingsView settings;

    ConsoleController(
            ConsoleSettings console, Profiles profiles, ObjectProvider<Simulator> simulator, Environment environment) {
        policy = console.contentSecurityPolicy();
        settings = new SettingsView(
                Binder.get(environment)
                        .bind("cbc.local-languages", Bindable.listOf(String.class))
                        .orElse(List.of("en"))
                        .stream()
                        .map(language -> language.strip().toLowerCase(Locale.ROOT))
                        .toList(),
                profiles.standard(),
                profiles.names(),
                simulator.getIfAvailable() != null,
                console.tileUrl(),
                console.tileAttribution());
    }

    /** The page lies outside this folder, so that it is never served without its policy. */
    @Override
    public void addResourceHandlers(ResourceHandlerRegistry registry) {
        // Every build gives its files the same date, so that cannot tell a browser of an upgrade.
        registry.addResourceHandler("/console/**")
                .addResourceLocations("classpath:/console/")
                .setUseLastModified(false);
    }

    @io.swagger.v3.oas.annotations.Hidden
    @GetMapping("/")
    ResponseEntity<Resource> page() {
        return ResponseEntity.ok()
                .contentType(org.springframework.http.MediaType.TEXT_HTML)
                .header("Content-Security-Policy", policy)
                .body(new ClassPathResource("console.html"));
    }

    @GetMapping(path = Api.V1 + "/console", produces = Api.JSON)
    @Operation(summary = "Get the settings that a console needs")
    SettingsView getConsoleSettings() {
        return settings;
    }
}
