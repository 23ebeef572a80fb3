package org.cellbroadcast.web;

import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletInputStream;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.springframework.http.HttpStatus;
import org.springframework.stereotype.Component;
import org.springframework.web.filter.OncePerRequestFilter;

@Component
public class BodyLimit extends OncePerRequestFilter {
    private static final long JSON_BYTES = 16L << 20;
    private static final long GEOCODE_BYTES = 64L << 20;
    public static final long INVENTORY_BYTES = 1L << 30;

    @Override
    protected void doFilterInternal(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
            throws ServletException, IOException {
        long limit = switch (request.getServletPath()) {
            case Api.V1 + "/cells" -> INVENTORY_BYTES;
            case Api.V1 + "/geocodes" -> GEOCODE_BYTES;
            default -> JSON_BYTES;
        };
        // A CAP sender is refused in CAP, by its own route, when that reads past the limit.
        if (request.getContentLengthLong() > limit && !request.getServletPath().equals(Api.V1 + "/cap")) {
            Problems.write(response, HttpStatus.CONTENT_TOO_LARGE, "body", LimitedInput.tooLarge(limit));
            return;
        }
        ServletInputStream body = new LimitedInput(request.getInputStream(), limit);
        chain.doFilter(
                new HttpServletRequestWrapper(request) {
                    @Override
                    public ServletInputStream getInputStream() {
                        return body;
                    }
                },
                response);
    }
}
