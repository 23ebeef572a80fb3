package org.cellbroadcast.web;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Type;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import org.cellbroadcast.text.HeapUse;
import org.cellbroadcast.text.Json;
import org.springframework.core.MethodParameter;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpInputMessage;
import org.springframework.http.MediaType;
import org.springframework.http.converter.HttpMessageConverter;
import org.springframework.http.converter.json.JacksonJsonHttpMessageConverter;
import org.springframework.web.bind.annotation.ControllerAdvice;
import org.springframework.web.servlet.mvc.method.annotation.RequestBodyAdviceAdapter;

/** Charges a JSON body for the heap that its values will take, before any of them is built. */
@ControllerAdvice
class JsonBodies extends RequestBodyAdviceAdapter {
    private record Buffered(HttpHeaders headers, InputStream body) implements HttpInputMessage {
        @Override
        public HttpHeaders getHeaders() {
            return headers;
        }

        @Override
        public InputStream getBody() {
            return body;
        }
    }

    @Override
    public boolean supports(MethodParameter parameter, Type type, Class<? extends HttpMessageConverter<?>> converter) {
        return JacksonJsonHttpMessageConverter.class.isAssignableFrom(converter);
    }

    @Override
    public HttpInputMessage beforeBodyRead(
            HttpInputMessage body,
            MethodParameter parameter,
            Type type,
            Class<? extends HttpMessageConverter<?>> converter)
            throws IOException {
        byte[] octets = body.getBody().readAllBytes();
        // Jackson tells the forms of Unicode apart by itself, and in each of them a bracket has the octet of ASCII.
        Charset charset = Optional.ofNullable(body.getHeaders().getContentType())
                .map(MediaType::getCharset)
                .filter(declared -> !declared.name().startsWith("UTF-"))
                .orElse(StandardCharsets.ISO_8859_1);
        HeapUse.charge(Json.heapOf(new String(octets, charset)));
        return new Buffered(body.getHeaders(), new ByteArrayInputStream(octets));
    }
}
