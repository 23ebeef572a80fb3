package org.cellbroadcast.keys;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.regex.Pattern;
import org.cellbroadcast.access.Caller;
import org.cellbroadcast.access.Limits;
import org.cellbroadcast.access.Role;
import org.cellbroadcast.cbs.Catalogue;
import org.cellbroadcast.cells.Geocodes;
import org.cellbroadcast.text.Json;
import org.cellbroadcast.text.Times;
import org.cellbroadcast.text.Words;
import org.cellbroadcast.warning.Findings;
import org.cellbroadcast.warnings.AreaRequest;
import org.jspecify.annotations.Nullable;

/** The body of {@code POST /keys}. */
record KeyRequest(
        @Nullable String name,
        @Nullable String role,
        @Nullable String expiresAt,
        @Nullable List<String> categories,
        @Nullable List<Integer> messageIdentifiers,
        @Nullable AreaRequest area,
        @Nullable Boolean ownWarningsOnly,
        @Nullable Boolean wholeNetwork,
        @Nullable Integer requestsPerSecond) {
    private static final Pattern NAME = Pattern.compile("[A-Za-z0-9][A-Za-z0-9 ._@-]{0,63}(?<! )");
    private static final int MAX_RATE = 1_000_000;

    Caller check(Geocodes geocodes, Instant now) {
        Findings findings = new Findings();
        if (name == null || !NAME.matcher(name).matches()) {
            findings.problem(
                    "name",
                    "is 1 to 64 ASCII letters, digits, spaces, dots, dashes, underscores or @, and starts with a letter or digit");
        }
        Role own = findings.check("role", () -> Words.parse(Role.class, requireNonNullElse(role, "")))
                .orElse(Role.VIEWER);
        if (categories != null
                && (categories.isEmpty()
                        || categories.stream()
                                .anyMatch(it -> Catalogue.named(it).isEmpty()))) {
            findings.problem(
                    "categories", "must hold names from GET /api/v1/message-identifiers; leave it out to allow all");
        }
        if (messageIdentifiers != null
                && (messageIdentifiers.isEmpty()
                        || messageIdentifiers.stream().anyMatch(it -> it < 0 || it > 0xFFFF))) {
            findings.problem("messageIdentifiers", "must hold numbers from 0 to 65535; leave it out to allow all");
        }
        if (area != null) {
            area.read("area", geocodes, findings);
            if (Boolean.TRUE.equals(wholeNetwork) || Boolean.TRUE.equals(area.wholeNetwork())) {
                findings.problem("area", "a key has either an area or, outside it, \"wholeNetwork\": true");
            }
        }
        if (requestsPerSecond != null && (requestsPerSecond < 1 || requestsPerSecond > MAX_RATE)) {
            findings.problem("requestsPerSecond", "is 1 to " + MAX_RATE);
        }
        Limits limits = new Limits(
                categories,
                messageIdentifiers,
                area == null ? null : Json.MAPPER.valueToTree(area),
                ownWarningsOnly,
                requireNonNullElse(wholeNetwork, own == Role.ADMIN),
                requestsPerSecond);
        if (own == Role.ADMIN && (limits.narrows() || !limits.allowsWholeNetwork())) {
            findings.problem(
                    "role", "an admin can make itself any key, so it cannot be limited; use sender or approver");
        }
        Instant expiry = expiry(expiresAt, now, findings);
        findings.refuseIfFaulty();
        return new Caller(requireNonNull(name), own, limits, expiry);
    }

    static @Nullable Instant expiry(@Nullable String text, Instant now, Findings findings) {
        Instant expiry = text == null
                ? null
                : findings.check("expiresAt", () -> Times.parse(text).toInstant())
                        .orElse(null);
        if (expiry != null && (!expiry.isAfter(now) || expiry.isAfter(now.plus(Duration.ofDays(36_500))))) {
            findings.problem("expiresAt", "must be within the next hundred years");
        }
        return expiry;
    }
}
