package org.cellbroadcast.web;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicLong;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.cellbroadcast.text.Json;
import org.cellbroadcast.warning.Problem;
import org.cellbroadcast.warning.Refusal;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.dao.DataAccessResourceFailureException;
import org.springframework.dao.TransientDataAccessException;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.InvalidMediaTypeException;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.http.converter.HttpMessageNotReadableException;
import org.springframework.transaction.CannotCreateTransactionException;
import org.springframework.transaction.TransactionSystemException;
import org.springframework.web.ErrorResponse;
import org.springframework.web.HttpMediaTypeNotSupportedException;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.RestControllerAdvice;
import org.springframework.web.context.request.RequestAttributes;
import org.springframework.web.context.request.RequestContextHolder;
import org.springframework.web.context.request.async.AsyncRequestNotUsableException;
import org.springframework.web.method.annotation.MethodArgumentTypeMismatchException;
import org.springframework.web.servlet.NoHandlerFoundException;
import tools.jackson.core.JacksonException;

/** Turns every failure into an RFC 9457 problem. */
@RestControllerAdvice
public class Problems {
    private static final Logger LOG = LoggerFactory.getLogger(Problems.class);
    private static final int PROBLEMS_IN_DETAIL = 5;
    /** SQLSTATE classes: connection, rollback, resources, intervention, system; and a read-only standby. */
    private static final Pattern OUTAGE = Pattern.compile("(08|40|53|57|58)...|25006");

    private static final String DISK_FULL = "53100";
    private static final String UNTRANSLATABLE_CHARACTER = "22P05";

    /** Refusals for an outage that are less than this apart belong to one outage. */
    private static final Duration OUTAGE_GAP = Duration.ofMinutes(1);

    private static final AtomicLong LAST_OUTAGE_NANOS = new AtomicLong(System.nanoTime() - OUTAGE_GAP.toNanos());

    /** RFC 9457, with each reason also on its own under {@code problems}. */
    @io.swagger.v3.oas.annotations.media.Schema(name = "ProblemDetails")
    public record Body(String type, String title, int status, String detail, List<Problem> problems) {}

    @ExceptionHandler
    @Nullable
    ResponseEntity<Body> handle(Exception error, HttpServletResponse response) {
        if (response.isCommitted() || error instanceof AsyncRequestNotUsableException) {
            return null;
        }
        return describe(error);
    }

    /** The problem that a request has been answered with, if any. */
    public static @Nullable Body of(HttpServletRequest request) {
        return (Body) request.getAttribute(Body.class.getName());
    }

    public static ResponseEntity<Body> describe(Exception error) {
        ResponseEntity<Body> answer = classify(error);
        RequestAttributes request = RequestContextHolder.getRequestAttributes();
        if (request != null) {
            request.setAttribute(
                    Body.class.getName(), requireNonNull(answer.getBody()), RequestAttributes.SCOPE_REQUEST);
        }
        return answer;
    }

    private static ResponseEntity<Body> classify(Exception error) {
        // A size limit surfaces from inside whatever was reading the body.
        if (NestedExceptionUtils.getMostSpecificCause(error) instanceof ApiException known) {
            return answer(known.status, known.problems).build();
        }
        if (error instanceof Refusal refusal) {
            return answer(
                            refusal.isConflict() ? HttpStatus.CONFLICT : HttpStatus.UNPROCESSABLE_CONTENT,
                            refusal.problems())
                    .build();
        }
        Optional<SQLException> unencodable = withState(error, UNTRANSLATABLE_CHARACTER);
        if (unencodable.isPresent()) {
            return answer(
                            HttpStatus.UNPROCESSABLE_CONTENT,
                            "database",
                            "its encoding cannot hold a character of this request, and should be UTF8 ("
                                    + String.valueOf(unencodable.get().getMessage())
                                            .lines()
                                            .findFirst()
                                            .orElse("") + ")")
                    .build();
        }
        if (isOutage(error)) {
            logOutage(error);
            return answer(
                            HttpStatus.SERVICE_UNAVAILABLE,
                            "database",
                            (isDiskFull(error) ? "its disk is full" : "not available")
                                    + "; try again, a warning with the same Idempotency-Key")
                    .header(HttpHeaders.RETRY_AFTER, "2")
                    .build();
        }
        return ofFramework(error).build();
    }

    private static Answer ofFramework(Exception error) {
        if (error instanceof HttpMessageNotReadableException) {
            return answer(
                    HttpStatus.BAD_REQUEST,
                    List.of(
                            error.getCause() instanceof JacksonException json
                                    ? Json.explain(json)
                                    : new Problem("body", "missing or unreadable; send a JSON object")));
        }
        if (error instanceof MethodArgumentTypeMismatchException mismatch) {
            return UUID.class.equals(mismatch.getRequiredType())
                    ? answer(HttpStatus.NOT_FOUND, "path", "there is no such id")
                    : answer(HttpStatus.BAD_REQUEST, mismatch.getName(), "has a value of the wrong kind");
        }
        if (error instanceof HttpMediaTypeNotSupportedException) {
            return answer(HttpStatus.UNSUPPORTED_MEDIA_TYPE, "Content-Type", "must be application/json");
        }
        if (error instanceof NoHandlerFoundException) {
            return answer(HttpStatus.NOT_FOUND, "path", "there is no such route; /v3/api-docs lists them");
        }
        if (error instanceof ErrorResponse standard) {
            Answer answer = answer(
                    HttpStatus.valueOf(standard.getStatusCode().value()),
                    "request",
                    String.valueOf(standard.getBody().getDetail()));
            answer.headers().addAll(standard.getHeaders());
            return answer;
        }
        if (error instanceof org.apache.tomcat.util.http.InvalidParameterException
                || error instanceof InvalidMediaTypeException) {
            return answer(HttpStatus.BAD_REQUEST, "request", "has a malformed query or Content-Type");
        }
        LOG.error("A request failed", error);
        return answer(HttpStatus.INTERNAL_SERVER_ERROR, "server", "an internal error, which has been logged");
    }

    private static void logOutage(Exception error) {
        long now = System.nanoTime();
        if (now - LAST_OUTAGE_NANOS.getAndSet(now) >= OUTAGE_GAP.toNanos()) {
            LOG.warn(
                    "The database is not available: {}",
                    NestedExceptionUtils.getMostSpecificCause(error).getMessage());
        }
    }

    public static boolean isDiskFull(Throwable error) {
        return withState(error, DISK_FULL).isPresent();
    }

    /** Returns the innermost such cause, since a batch's own message quotes the statement with its values. */
    private static Optional<SQLException> withState(Throwable error, String state) {
        return causesOf(error)
                .filter(SQLException.class::isInstance)
                .map(SQLException.class::cast)
                .filter(cause -> state.equals(cause.getSQLState()))
                .reduce((outer, inner) -> inner);
    }

    private static Stream<Throwable> causesOf(Throwable error) {
        return Stream.iterate(error, Objects::nonNull, Throwable::getCause).limit(20);
    }

    public static boolean isOutage(Throwable error) {
        return causesOf(error)
                .anyMatch(cause -> cause instanceof CannotCreateTransactionException
                        || cause instanceof TransactionSystemException
                        || cause instanceof DataAccessResourceFailureException
                        || cause instanceof TransientDataAccessException
                        || cause instanceof org.hibernate.TransactionException
                        || (cause instanceof SQLException sql
                                && OUTAGE.matcher(String.valueOf(sql.getSQLState()))
                                        .matches()));
    }

    /** For filters, which run before any controller. */
    public static void write(HttpServletResponse response, HttpStatus status, String field, String message)
            throws IOException {
        Answer answer = answer(status, field, message);
        response.setStatus(status.value());
        answer.headers().toSingleValueMap().forEach(response::setHeader);
        response.setContentType(MediaType.APPLICATION_PROBLEM_JSON_VALUE);
        response.getOutputStream().write(Json.MAPPER.writeValueAsBytes(answer.body()));
    }

    private record Answer(Body body, HttpHeaders headers) {
        Answer header(String name, String value) {
            headers.add(name, value);
            return this;
        }

        ResponseEntity<Body> build() {
            return ResponseEntity.status(body.status())
                    .headers(headers)
                    .contentType(MediaType.APPLICATION_PROBLEM_JSON)
                    .body(body);
        }
    }

    private static Answer answer(HttpStatus status, String field, String message) {
        return answer(status, List.of(new Problem(field, message)));
    }

    private static Answer answer(HttpStatus status, List<Problem> problems) {
        String detail = problems.stream()
                .limit(PROBLEMS_IN_DETAIL)
                .map(it -> it.field() + ": " + it.message())
                .collect(joining("; "));
        String more = problems.size() > PROBLEMS_IN_DETAIL ? "; and more" : "";
        Answer answer = new Answer(
                new Body("about:blank", status.getReasonPhrase(), status.value(), detail + more, problems),
                new HttpHeaders());
        return status == HttpStatus.TOO_MANY_REQUESTS ? answer.header(HttpHeaders.RETRY_AFTER, "1") : answer;
    }
}
