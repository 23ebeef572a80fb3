package org.cellbroadcast.audit;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.time.Instant;
import java.util.Arrays;
import java.util.Base64;
import java.util.Objects;
import java.util.stream.Stream;
import org.cellbroadcast.text.Sha256;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/**
 * One link of the chain.
 *
 * @param actor a caller, or {@code peer:} and a peer's name
 * @param subject the id of a warning or campaign, the name of a key or peer, or empty
 * @param documentSha256 of the request's body as it came; empty if there was none
 * @param document that body if it is UTF-8, and otherwise {@code documentBase64}. Only an export holds them
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record AuditEntry(
        long id,
        Instant at,
        String actor,
        String action,
        String subject,

        @io.swagger.v3.oas.annotations.media.Schema(implementation = Object.class)
        JsonNode detail,

        String documentSha256,
        String previous,
        String hash,
        @Nullable String document,
        @Nullable String documentBase64) {

    /** The action of the entry that tells where retention has cut the chain. */
    static final String PURGE = "audit.purge";

    /** The action of the entry with which a whole export ends. */
    static final String EXPORT = "audit.export";

    /** No field can hold a line break, so they cannot be mistaken for each other. The format is fixed. */
    static String hash(
            String previous,
            long id,
            Instant at,
            String actor,
            String action,
            String subject,
            String detail,
            String documentSha256) {
        return Sha256.of(String.join(
                "\n", previous, Long.toString(id), at.toString(), actor, action, subject, detail, documentSha256));
    }

    boolean isIntact() {
        if (Stream.of(at, actor, action, subject, detail, documentSha256, previous, hash)
                .anyMatch(Objects::isNull)) {
            return false;
        }
        byte[] content = document != null
                ? document.getBytes(UTF_8)
                : documentBase64 != null ? Base64.getDecoder().decode(documentBase64) : null;
        return hash.equals(hash(previous, id, at, actor, action, subject, detail.toString(), documentSha256))
                && documentSha256.equals(content == null ? "" : Sha256.of(content));
    }

    AuditEntry with(byte @Nullable [] content) {
        if (content == null) {
            return this;
        }
        String text = new String(content, UTF_8);
        boolean readable = Arrays.equals(text.getBytes(UTF_8), content);
        return new AuditEntry(
                id,
                at,
                actor,
                action,
                subject,
                detail,
                documentSha256,
                previous,
                hash,
                readable ? text : null,
                readable ? null : Base64.getEncoder().encodeToString(content));
    }
}
