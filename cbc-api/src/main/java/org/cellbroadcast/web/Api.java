package org.cellbroadcast.web;

import static java.util.Objects.requireNonNullElse;

import io.swagger.v3.core.converter.ModelConverters;
import io.swagger.v3.oas.models.Components;
import io.swagger.v3.oas.models.OpenAPI;
import io.swagger.v3.oas.models.info.Info;
import io.swagger.v3.oas.models.media.Content;
import io.swagger.v3.oas.models.media.MediaType;
import io.swagger.v3.oas.models.media.Schema;
import io.swagger.v3.oas.models.responses.ApiResponse;
import io.swagger.v3.oas.models.security.SecurityRequirement;
import io.swagger.v3.oas.models.security.SecurityScheme;
import jakarta.servlet.http.HttpServletRequest;
import java.nio.charset.Charset;
import org.cellbroadcast.text.Json;
import org.jspecify.annotations.Nullable;
import org.springdoc.core.customizers.OpenApiCustomizer;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import tools.jackson.databind.json.JsonMapper;

@Configuration(proxyBeanMethods = false)
public class Api {
    public static final String V1 = "/api/v1";
    /** A route that changes something names what it produces, so that a 406 comes before the change and not after it. */
    public static final String JSON = "application/json";

    /** The charset that a request's Content-Type names, if any. */
    public static @Nullable Charset charsetOf(HttpServletRequest request) {
        String type = requireNonNullElse(request.getContentType(), "text/plain");
        return ApiException.read("Content-Type", () -> org.springframework.http.MediaType.parseMediaType(type))
                .getCharset();
    }

    @Bean
    JsonMapper jsonMapper() {
        return Json.MAPPER;
    }

    @Bean
    OpenAPI openApi() {
        return new OpenAPI()
                .info(new Info().title("Cell Broadcast Centre").version("1"))
                .components(new Components()
                        .addSecuritySchemes(
                                "key",
                                new SecurityScheme()
                                        .type(SecurityScheme.Type.HTTP)
                                        .scheme("bearer")))
                .addSecurityItem(new SecurityRequirement().addList("key"));
    }

    @Bean
    OpenApiCustomizer problemsOnEveryRoute() {
        ApiResponse problem = new ApiResponse()
                .description("A problem (RFC 9457) that names the field and the cure")
                .content(new Content()
                        .addMediaType(
                                "application/problem+json",
                                new MediaType().schema(new Schema<>().$ref("ProblemDetails"))));
        return api -> {
            ModelConverters.getInstance(true).readAll(Problems.Body.class).forEach(api.getComponents()::addSchemas);
            api.getPaths()
                    .values()
                    .forEach(path -> path.readOperations()
                            .forEach(it -> it.getResponses().addApiResponse("default", problem)));
        };
    }
}
