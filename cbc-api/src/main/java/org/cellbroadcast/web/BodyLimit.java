package org.cellbroadcast.web;

import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletInputStream;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.InputStream;
import org.springframework.core.annotation.Order;
import org.springframework.http.HttpStatus;
import org.springframework.stereotype.Component;
import org.springframework.web.filter.OncePerRequestFilter;

@Component
@Order(BodyLimit.ORDER)
public class BodyLimit extends OncePerRequestFilter {
    /** It follows the security filters. */
    public static final int ORDER = 0;

    private static final long JSON_BYTES = 16L << 20;
    private static final long GEOCODE_BYTES = 64L << 20;
    public static final long INVENTORY_BYTES = 1L << 30;

    @Override
    protected void doFilterInternal(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
            throws ServletException, IOException {
        long limit = limitOf(request);
        // A CAP sender is refused in CAP, by its own route, when that reads past the limit.
        if (request.getContentLengthLong() > limit && !answersInCap(request)) {
            Problems.write(response, HttpStatus.CONTENT_TOO_LARGE, "body", LimitedInput.tooLarge(limit));
            return;
        }
        chain.doFilter(reading(request, request.getInputStream()), response);
    }

    public static boolean answersInCap(HttpServletRequest request) {
        return request.getServletPath().equals(Api.V1 + "/cap");
    }

    /** The request with its body read from that stream, up to its route's limit. */
    public static HttpServletRequest reading(HttpServletRequest request, InputStream input) {
        ServletInputStream body = new LimitedInput(input, limitOf(request));
        return new HttpServletRequestWrapper(request) {
            @Override
            public ServletInputStream getInputStream() {
                return body;
            }
        };
    }

    private static long limitOf(HttpServletRequest request) {
        if (!request.getMethod().equals("PUT")) {
            return JSON_BYTES;
        }
        return switch (request.getServletPath()) {
            case Api.V1 + "/cells" -> INVENTORY_BYTES;
            case Api.V1 + "/geocodes" -> GEOCODE_BYTES;
            default -> JSON_BYTES;
        };
    }
}
