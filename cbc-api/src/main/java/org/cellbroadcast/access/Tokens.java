package org.cellbroadcast.access;

import io.github.bucket4j.Bucket;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.cellbroadcast.text.Json;
import org.cellbroadcast.text.Words;
import org.cellbroadcast.warning.Problem;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.security.oauth2.jwt.Jwt;
import org.springframework.stereotype.Component;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;

/** Reads the holder of an OIDC bearer token from its claims. */
@Component
class Tokens {
    private static final String ROLE_PREFIX = "cbc-";
    private static final String LIMITS_CLAIM = "cbc";
    private static final int MAX_REASON = 300;
    private static final int LOGGED_PER_MINUTE = 20;
    private static final Logger LOG = LoggerFactory.getLogger(Tokens.class);

    private final Oidc oidc;
    private final List<String> rolesPath;

    /** Anyone can send a token, and must not be able to fill the disk by it. */
    private final Bucket logLines = Bucket.builder()
            .addLimit(limit -> limit.capacity(LOGGED_PER_MINUTE).refillGreedy(LOGGED_PER_MINUTE, Duration.ofMinutes(1)))
            .withNanosecondPrecision()
            .build();

    Tokens(Oidc oidc, @Value("${cbc.oidc.roles-claim:roles}") String rolesClaim) {
        this.oidc = oidc;
        // A claim whose name is a URL has dots that are no steps.
        rolesPath = rolesClaim.contains("/") ? List.of(rolesClaim) : List.of(rolesClaim.split("\\."));
    }

    /** Whether it has the three parts of a signed token (RFC 7515, 3.1). */
    static boolean isToken(String secret) {
        return secret.chars().filter(c -> c == '.').count() == 2;
    }

    /** Makes one short line of a text that may quote a token or an issuer. */
    static String printable(String text) {
        return text.substring(0, Math.min(MAX_REASON, text.length())).replaceAll("[^ -~]", "?");
    }

    Caller authenticate(String token) throws NotAuthenticated {
        try {
            return callerOf(oidc.decode(token));
        } catch (NotAuthenticated e) {
            String reason = printable(String.valueOf(e.getMessage()));
            if (logLines.tryConsume(1)) {
                LOG.warn("A token is refused: {}", reason);
            }
            throw new NotAuthenticated("the token is refused: " + reason);
        }
    }

    private Caller callerOf(Jwt jwt) throws NotAuthenticated {
        if (jwt.getExpiresAt() == null) {
            throw new NotAuthenticated("it has no exp claim");
        }
        String subject = jwt.getSubject();
        if (subject == null || !subject.matches("[^\\p{C}]{1,255}")) {
            throw new NotAuthenticated("its sub claim must be 1 to 255 printable characters");
        }
        Limits limits = limitsOf(jwt);
        Role role = roleOf(jwt);
        return new Caller(
                Caller.TOKEN_PREFIX + subject, role, role == Role.ADMIN ? Limits.ADMIN : limits, jwt.getExpiresAt());
    }

    /** Roles bear a prefix, so that the admin of another application is not ours. */
    private Role roleOf(Jwt jwt) throws NotAuthenticated {
        Object claim = jwt.getClaims();
        for (String step : rolesPath) {
            claim = claim instanceof Map<?, ?> members ? members.get(step) : null;
        }
        Collection<?> names = claim instanceof Collection<?> list
                ? list
                : List.of(String.valueOf(claim).split(" "));
        return Arrays.stream(Role.values())
                .filter(role -> names.contains(ROLE_PREFIX + Words.of(role)))
                .max(Comparator.naturalOrder())
                .orElseThrow(() -> new NotAuthenticated("its " + String.join(".", rolesPath)
                        + " claim holds none of cbc-viewer, cbc-sender, cbc-approver and cbc-admin"));
    }

    /** Some issuers can give a claim only as a string. One that cannot be read must not leave its holder unlimited. */
    private static Limits limitsOf(Jwt jwt) throws NotAuthenticated {
        Object claim = jwt.getClaims().get(LIMITS_CLAIM);
        if (claim == null) {
            return Limits.NONE;
        }
        String unreadable = "its " + LIMITS_CLAIM + " claim does not hold limits: ";
        try {
            JsonNode limits =
                    claim instanceof String text ? Json.MAPPER.readTree(text) : Json.MAPPER.valueToTree(claim);
            if (!limits.isObject()) {
                throw new NotAuthenticated(unreadable + "expected a JSON object");
            }
            return Json.MAPPER.treeToValue(limits, Limits.class);
        } catch (JacksonException e) {
            Problem problem = Json.explain(e);
            throw new NotAuthenticated(unreadable + problem.field() + ": " + problem.message());
        }
    }
}
