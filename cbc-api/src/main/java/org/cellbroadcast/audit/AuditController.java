package org.cellbroadcast.audit;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.swagger.v3.oas.annotations.Operation;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.UUID;
import org.cellbroadcast.text.Json;
import org.cellbroadcast.text.Times;
import org.cellbroadcast.web.Api;
import org.cellbroadcast.web.ApiException;
import org.cellbroadcast.web.Paged;
import org.cellbroadcast.web.Paging;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;

@RestController
@RequestMapping(Api.V1 + "/audit")
class AuditController {
    private static final int MOST_PER_PAGE = 1000;

    @org.springdoc.core.annotations.ParameterObject
    @JsonInclude(JsonInclude.Include.NON_NULL)
    record Filter(
            @Nullable String actor,
            @Nullable String action,
            @Nullable String subject,
            @Nullable String from,
            @Nullable String to) {
        AuditLog.Query query() {
            return new AuditLog.Query(
                    text("actor", actor),
                    text("action", action),
                    text("subject", subject),
                    time("from", from),
                    time("to", to));
        }

        private static String text(String name, @Nullable String value) {
            if (value != null && !value.matches("\\P{Cc}{0,300}")) {
                throw new ApiException(HttpStatus.BAD_REQUEST, name, "is at most 300 printable characters");
            }
            return requireNonNullElse(value, "");
        }

        private static @Nullable Instant time(String name, @Nullable String value) {
            OffsetDateTime time = value == null ? null : ApiException.read(name, () -> Times.parse(value));
            if (time != null && (time.getYear() < 1 || time.getYear() > 9999)) {
                throw new ApiException(HttpStatus.BAD_REQUEST, name, "has a year outside 1-9999");
            }
            return time == null ? null : time.toInstant();
        }
    }

    private final Audit audit;
    private final AuditLog log;

    AuditController(Audit audit, AuditLog log) {
        this.audit = audit;
        this.log = log;
    }

    @GetMapping
    @Operation(summary = "List audit entries, newest first")
    Paged<AuditEntry> listAudit(Filter filter, Paging paging) {
        AuditLog.Query query = filter.query();
        log.seal();
        return paging.of(
                log.newest(query, paging.after(Long.MAX_VALUE), paging.size(MOST_PER_PAGE) + 1).stream(),
                MOST_PER_PAGE,
                AuditEntry::id,
                entry -> entry);
    }

    @GetMapping("/{id}/document")
    @Operation(summary = "Get the body of the request that an entry tells of, as it came")
    ResponseEntity<byte[]> getAuditDocument(@PathVariable long id) {
        return ResponseEntity.ok()
                .contentType(MediaType.APPLICATION_OCTET_STREAM)
                .body(log.document(id).orElseThrow(() -> ApiException.notFound("document")));
    }

    /** Its own entry comes last. So entries that were taken off the end show as a gap before it, and a cut export lacks it. */
    @GetMapping("/export")
    @Operation(summary = "Export audit entries with their documents, oldest first, as one JSON object a line")
    void exportAudit(Filter filter, HttpServletResponse response) throws IOException {
        AuditLog.Query query = filter.query();
        String name = UUID.randomUUID().toString();
        audit.record(AuditEntry.EXPORT, name, filter);
        log.seal();
        long end = log.newest(new AuditLog.Query("", AuditEntry.EXPORT, name, null, null), Long.MAX_VALUE, 1)
                .get(0)
                .id();
        response.setContentType(MediaType.APPLICATION_NDJSON_VALUE);
        OutputStream out = response.getOutputStream();
        for (long after = 0; after < end; ) {
            List<AuditEntry> page = log.oldest(query, after, MOST_PER_PAGE).stream()
                    .filter(entry -> entry.id() <= end)
                    .toList();
            for (AuditEntry entry : page) {
                out.write(Json.MAPPER.writeValueAsBytes(
                        entry.documentSha256().isEmpty()
                                ? entry
                                : entry.with(log.document(entry.id()).orElse(null))));
                out.write('\n');
            }
            after = page.isEmpty() ? end : page.get(page.size() - 1).id();
        }
    }
}
