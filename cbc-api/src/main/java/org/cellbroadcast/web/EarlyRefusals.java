package org.cellbroadcast.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.stereotype.Component;

/** Answers a request that is refused before any controller sees it, in the format that its caller reads. */
@Component
public class EarlyRefusals {
    /** A route's own way to say no, in place of RFC 9457. */
    public interface Format {
        boolean isAskedFor(HttpServletRequest request);

        MediaType type();

        String refusal(String detail);
    }

    private final ObjectProvider<Format> formats;

    /** The web server needs this bean before the others exist, so the formats are looked up late. */
    EarlyRefusals(ObjectProvider<Format> formats) {
        this.formats = formats;
    }

    public void write(
            HttpServletRequest request, HttpServletResponse response, HttpStatus status, String field, String message)
            throws IOException {
        Format format = formats.stream()
                .filter(it -> it.isAskedFor(request))
                .findFirst()
                .orElse(null);
        if (format == null) {
            Problems.write(response, status, field, message);
            return;
        }
        ResponseEntity<Problems.Body> problem = Problems.describe(new ApiException(status, field, message));
        response.setStatus(status.value());
        problem.getHeaders().toSingleValueMap().forEach(response::setHeader);
        response.setContentType(format.type().toString());
        response.getOutputStream()
                .write(format.refusal(requireNonNull(problem.getBody()).detail())
                        .getBytes(UTF_8));
    }
}
