package org.cellbroadcast.admission;

import static java.util.Objects.requireNonNull;

import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.InputStream;
import org.cellbroadcast.access.Caller;
import org.cellbroadcast.text.HeapUse;
import org.cellbroadcast.warning.Problem;
import org.cellbroadcast.web.Api;
import org.cellbroadcast.web.ApiException;
import org.cellbroadcast.web.BodyLimit;
import org.cellbroadcast.web.Problems;
import org.springframework.core.annotation.Order;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.stereotype.Component;
import org.springframework.web.filter.OncePerRequestFilter;

/**
 * Receives a known caller's body, and only then has the request wait for a place in its {@link Lane}. So a slow upload
 * holds no place in which anything is worked on. An import is the exception: it is too large to keep, and only admins
 * make one.
 */
@Component
@Order(BodyLimit.ORDER + 1)
public class Admission extends OncePerRequestFilter {
    /** A guess that spares an ordinary body the move to another lane. Its readers then say what it really takes. */
    private static final int EXPECTED_HEAP_PER_OCTET = 16;

    private final Capacity capacity;

    Admission(Capacity capacity) {
        this.capacity = capacity;
    }

    static boolean hasBody(HttpServletRequest request) {
        return request.getContentLengthLong() > 0 || request.getHeader(HttpHeaders.TRANSFER_ENCODING) != null;
    }

    /** The start of a body that was refused unread. It is empty if the client fails, or too many are waited for. */
    public byte[] startOfRefused(HttpServletRequest request, Caller caller, int most) {
        try (Ticket ticket = new Ticket(capacity, caller.name(), Lane.LOOKUP)) {
            ticket.awaitBody();
            return paced(request).readNBytes(most);
        } catch (IOException | ApiException e) {
            return new byte[0];
        }
    }

    /** Probes and metrics must answer under any load, and read no body. */
    @Override
    protected boolean shouldNotFilter(HttpServletRequest request) {
        return !request.getServletPath().startsWith(Api.V1 + "/");
    }

    @Override
    protected void doFilterInternal(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
            throws ServletException, IOException {
        String key = Caller.find().map(Caller::name).orElse("");
        try (Ticket ticket = new Ticket(capacity, key, Lane.of(request));
                ReceivedBody body = new ReceivedBody(request)) {
            InputStream input;
            try {
                input = admit(request, ticket, body);
            } catch (ApiException refusal) {
                refuse(request, response, chain, refusal);
                return;
            } catch (IOException e) {
                // Tomcat has answered 400 or 408 already, if the client is still there.
                logger.debug("A body has not arrived", e);
                return;
            }
            HeapUse.Scope scope = HeapUse.chargeTo(ticket::charge);
            try (scope) {
                chain.doFilter(BodyLimit.reading(request, input), response);
            }
        }
    }

    private static InputStream admit(HttpServletRequest request, Ticket ticket, ReceivedBody body) throws IOException {
        if (!hasBody(request) || Lane.isImport(request)) {
            ticket.begin(0);
            return paced(request);
        }
        body.receive(paced(request), ticket);
        ticket.begin(body.size() * EXPECTED_HEAP_PER_OCTET);
        return body.open();
    }

    private static InputStream paced(HttpServletRequest request) throws IOException {
        return new PacedInput(request.getInputStream(), System::nanoTime);
    }

    /** A CAP sender is refused in CAP, by its own route, when that reads the body. */
    private static void refuse(
            HttpServletRequest request, HttpServletResponse response, FilterChain chain, ApiException refusal)
            throws ServletException, IOException {
        if (BodyLimit.answersInCap(request)) {
            InputStream failing = new InputStream() {
                @Override
                public int read() {
                    throw refusal;
                }

                @Override
                public int read(byte[] buffer, int offset, int length) {
                    throw refusal;
                }
            };
            chain.doFilter(BodyLimit.reading(request, failing), response);
        } else {
            Problems.Body problem = requireNonNull(Problems.describe(refusal).getBody());
            Problem cause = problem.problems().get(0);
            Problems.write(response, HttpStatus.valueOf(problem.status()), cause.field(), cause.message());
        }
    }
}
