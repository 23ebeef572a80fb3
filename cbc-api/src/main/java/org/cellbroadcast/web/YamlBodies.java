package org.cellbroadcast.web;

import java.io.IOException;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.cellbroadcast.text.Documents;
import org.cellbroadcast.text.Json;
import org.jspecify.annotations.Nullable;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.ResolvableType;
import org.springframework.http.HttpInputMessage;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.http.converter.HttpMessageConverters;
import org.springframework.http.converter.yaml.JacksonYamlHttpMessageConverter;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;

/**
 * Reads a YAML body as strictly as one in JSON. Spring's own reader would pass over a misspelt field, let a second
 * category replace the first, and cut a text at a #.
 */
@Configuration(proxyBeanMethods = false)
class YamlBodies implements WebMvcConfigurer {
    @Override
    public void configureMessageConverters(HttpMessageConverters.ServerBuilder converters) {
        converters.withYamlConverter(new JacksonYamlHttpMessageConverter() {
            @Override
            public Object read(ResolvableType type, HttpInputMessage body, @Nullable Map<String, Object> hints)
                    throws IOException {
                byte[] octets = body.getBody().readAllBytes();
                Charset charset = Optional.ofNullable(body.getHeaders().getContentType())
                        .map(MediaType::getCharset)
                        .orElse(null);
                try {
                    JsonNode document =
                            ApiException.read("body", () -> Documents.read(Documents.text(octets, charset)));
                    if (!document.isObject()) {
                        throw new ApiException(HttpStatus.BAD_REQUEST, "body", "expected one mapping of fields");
                    }
                    return Json.MAPPER.treeToValue(document, type.toClass());
                } catch (JacksonException e) {
                    throw new ApiException(HttpStatus.BAD_REQUEST, List.of(Json.explain(e)));
                }
            }
        });
    }
}
