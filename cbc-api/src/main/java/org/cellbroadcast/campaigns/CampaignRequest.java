package org.cellbroadcast.campaigns;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.nio.charset.Charset;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.cellbroadcast.text.Documents;
import org.cellbroadcast.text.Json;
import org.cellbroadcast.text.Times;
import org.cellbroadcast.warning.Findings;
import org.cellbroadcast.warnings.Submission;
import org.cellbroadcast.warnings.WarningRequest;
import org.cellbroadcast.web.ApiException;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.cfg.JsonNodeFeature;
import tools.jackson.databind.node.ObjectNode;

/**
 * A campaign's file. Its entries are read one by one, so that each faulty one can be named.
 *
 * @param warnings requests, which may also have the fields of {@link Offsets}
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
record CampaignRequest(
        @Nullable String name,
        @Nullable Recurrence recurrence,

        @io.swagger.v3.oas.annotations.media.ArraySchema(
                schema = @io.swagger.v3.oas.annotations.media.Schema(implementation = WarningRequest.class))
        @Nullable
        List<JsonNode> warnings) {
    private static final int MAX_WARNINGS = 1000;

    /** An entry's times, counted from the submission or from the run. */
    private record Offsets(
            @Nullable Integer startsAfterSeconds, @Nullable Integer durationSeconds) {}

    static CampaignRequest read(byte[] body, @Nullable Charset charset, Instant now) {
        CampaignRequest request = parsed(() -> {
            JsonNode document = ApiException.read("body", () -> Documents.read(Documents.text(body, charset)));
            if (!document.isObject()) {
                throw new ApiException(
                        HttpStatus.BAD_REQUEST, "body", "expected JSON or YAML with a name and a list of warnings");
            }
            return Json.MAPPER.treeToValue(document, CampaignRequest.class);
        });
        Findings findings = new Findings();
        if (request.name == null || !request.name.strip().matches("[^\\p{Cc}\\p{Cs}]{1,200}")) {
            findings.problem("name", "is 1 to 200 printable characters");
        }
        if (request.size() < 1 || request.size() > MAX_WARNINGS) {
            findings.problem("warnings", "holds 1 to " + MAX_WARNINGS + " warnings, not " + request.size());
        }
        if (request.recurrence != null) {
            request.recurrence.check(now, findings);
        }
        findings.refuseIfFaulty();
        return request;
    }

    String title() {
        return requireNonNull(name).strip();
    }

    int size() {
        return warnings == null ? 0 : warnings.size();
    }

    /** The same however the file was saved, laid out or ordered. */
    String canonical() {
        return Json.MAPPER
                .writer()
                .with(JsonNodeFeature.WRITE_PROPERTIES_SORTED)
                .writeValueAsString(new CampaignRequest(title(), recurrence, warnings));
    }

    Submission entry(int index, Instant base) {
        if (!(requireNonNull(warnings).get(index).deepCopy() instanceof ObjectNode entry)) {
            throw new ApiException(HttpStatus.BAD_REQUEST, "body", "expected a warning");
        }
        ObjectNode relative = Json.MAPPER.createObjectNode();
        Stream.of("startsAfterSeconds", "durationSeconds")
                .filter(entry::has)
                .forEach(field -> relative.set(field, entry.remove(field)));
        Offsets offsets = parsed(() -> Json.MAPPER.treeToValue(relative, Offsets.class));
        Findings findings = new Findings();
        if (recurrence != null) {
            Stream.of("startsAt", "expiresAt")
                    .filter(entry::hasNonNull)
                    .forEach(field -> findings.problem(
                            field, "would fit one run only; use startsAfterSeconds and durationSeconds"));
            for (int i = 0; i < entry.path("texts").size(); i++) {
                JsonNode text = entry.path("texts").path(i);
                if (text.hasNonNull("startsAt") || text.hasNonNull("expiresAt")) {
                    findings.problem(
                            "texts[" + i + "]", "has times that would fit one run only; make it a warning of its own");
                }
            }
            if (offsets.durationSeconds == null
                    && entry.path("numberOfBroadcasts").asInt(0) == 0) {
                findings.problem("durationSeconds", "missing; what recurs must end, by this or by numberOfBroadcasts");
            }
        }
        if (offsets.startsAfterSeconds != null || (recurrence != null && !entry.hasNonNull("startsAt"))) {
            set(
                    entry,
                    "startsAt",
                    "startsAfterSeconds",
                    base,
                    requireNonNullElse(offsets.startsAfterSeconds, 0),
                    findings);
        }
        if (offsets.durationSeconds != null) {
            Instant start = entry.path("startsAt").isString()
                    ? findings.check(
                                    "startsAt",
                                    () -> Times.parse(entry.get("startsAt").asString())
                                            .toInstant())
                            .orElse(base)
                    : base;
            set(entry, "expiresAt", "durationSeconds", start, offsets.durationSeconds, findings);
        }
        return new Submission(parsed(() -> Json.MAPPER.treeToValue(entry, WarningRequest.class)), findings, Set.of());
    }

    private static void set(
            ObjectNode entry, String absolute, String relative, Instant from, int seconds, Findings findings) {
        if (seconds < 0 || entry.hasNonNull(absolute)) {
            findings.problem(relative, "cannot be negative, or stand beside " + absolute);
        } else {
            entry.put(absolute, from.plusSeconds(seconds).toString());
        }
    }

    private static <T> T parsed(Supplier<T> reader) {
        try {
            return reader.get();
        } catch (JacksonException e) {
            throw new ApiException(HttpStatus.BAD_REQUEST, List.of(Json.explain(e)));
        }
    }
}
