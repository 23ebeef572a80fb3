package org.cellbroadcast.audit;

import com.fasterxml.jackson.annotation.JsonInclude;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.cellbroadcast.access.Caller;
import org.cellbroadcast.access.Security;
import org.cellbroadcast.admission.Admission;
import org.cellbroadcast.admission.ReceivedBody;
import org.cellbroadcast.web.Api;
import org.cellbroadcast.web.Problems;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.core.annotation.Order;
import org.springframework.dao.DataAccessException;
import org.springframework.stereotype.Component;
import org.springframework.web.filter.OncePerRequestFilter;

/**
 * Records each request of a known caller that tried to change something and left no entry of its own: those that were
 * refused, and those that changed nothing. It stands before the security filters, to see their refusals too.
 */
@Component
@Order(-101)
class AuditFilter extends OncePerRequestFilter {
    private static final Logger LOG = LoggerFactory.getLogger(AuditFilter.class);
    private static final Pattern KEEPS_BODY = Pattern.compile(Api.V1 + "/(warnings|campaigns|cap|stop-all)(/.*)?");
    private static final Pattern ID = Pattern.compile("\\p{XDigit}{8}(-\\p{XDigit}{4}){3}-\\p{XDigit}{12}");
    private static final int MAX_BYTES = 64 << 10;

    /** The query is left out, since a mistaken one could hold a key. */
    record Attempt(
            String method,
            String path,
            int status,
            String address,

            @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable
            String reason) {}

    private final Audit audit;
    private final AttemptQuota quota;
    private final Admission admission;

    AuditFilter(Audit audit, AttemptQuota quota, Admission admission) {
        this.quota = quota;
        this.admission = admission;
        this.audit = audit;
    }

    @Override
    protected boolean shouldNotFilter(HttpServletRequest request) {
        return !Set.of("POST", "PUT", "DELETE").contains(request.getMethod())
                || request.getServletPath().endsWith("/preview");
    }

    @Override
    protected void doFilterInternal(HttpServletRequest original, HttpServletResponse response, FilterChain chain)
            throws ServletException, IOException {
        String path = original.getServletPath();
        AuditedRequest request =
                new AuditedRequest(original, KEEPS_BODY.matcher(path).matches());
        try {
            chain.doFilter(request, response);
        } finally {
            Problems.Body problem = Problems.of(request);
            int status = problem == null ? response.getStatus() : problem.status();
            // With the database down, an entry would only make the answer wait once more.
            if (!request.recorded
                    && status != 429
                    && status != 503
                    && request.getAttribute(Security.CALLER) instanceof Caller caller
                    && quota.admits(caller)) {
                record(
                        caller,
                        request,
                        new Attempt(
                                request.getMethod(),
                                path,
                                status,
                                request.getRemoteAddr(),
                                problem == null ? null : problem.detail()));
            }
        }
    }

    /** A refusal for the role comes before the body is received. */
    private byte[] startOfBody(Caller caller, AuditedRequest request, Attempt attempt) {
        if (!request.keepsBody) {
            return new byte[0];
        }
        return ReceivedBody.of(request)
                .map(body -> body.start(MAX_BYTES))
                .orElseGet(() ->
                        attempt.status() == 403 ? admission.startOfRefused(request, caller, MAX_BYTES) : new byte[0]);
    }

    private void record(Caller caller, AuditedRequest request, Attempt attempt) {
        byte[] document = startOfBody(caller, request, attempt);
        Matcher id = ID.matcher(attempt.path());
        try {
            audit.insert(
                    caller.name(),
                    attempt.status() >= 400 ? "request.refused" : "request.unchanged",
                    id.find() ? id.group().toLowerCase(Locale.ROOT) : "",
                    attempt,
                    document.length == 0 ? null : document);
        } catch (DataAccessException e) {
            LOG.warn(
                    "A request of {} is missing from the audit log: {}",
                    caller.name(),
                    e.getClass().getSimpleName());
        }
    }
}
