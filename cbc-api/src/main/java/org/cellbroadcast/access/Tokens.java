package org.cellbroadcast.access;

import static java.util.Objects.requireNonNullElse;

import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.cellbroadcast.text.Json;
import org.cellbroadcast.text.Words;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.security.oauth2.jwt.Jwt;
import org.springframework.security.oauth2.jwt.JwtDecoder;
import org.springframework.security.oauth2.jwt.JwtException;
import org.springframework.stereotype.Component;
import tools.jackson.core.JacksonException;

/** OIDC bearer tokens. Spring's resource server settings say whose are trusted; without them there are none. */
@Component
class Tokens {
    private static final String ROLE_PREFIX = "cbc-";
    private static final String LIMITS_CLAIM = "cbc";
    private static final Logger LOG = LoggerFactory.getLogger(Tokens.class);

    private final @Nullable JwtDecoder decoder;
    private final List<String> rolesPath;

    Tokens(ObjectProvider<JwtDecoder> decoder, @Value("${cbc.oidc.roles-claim:roles}") String rolesClaim) {
        this.decoder = decoder.getIfAvailable();
        // A claim whose name is a URL has dots that are no steps.
        rolesPath = rolesClaim.contains("/") ? List.of(rolesClaim) : List.of(rolesClaim.split("\\."));
    }

    Optional<Caller> authenticate(String token) {
        if (decoder == null || token.chars().filter(c -> c == '.').count() != 2) {
            return Optional.empty();
        }
        try {
            return callerOf(decoder.decode(token));
        } catch (JwtException
                | JacksonException
                | org.springframework.security.oauth2.jwt.JwtDecoderInitializationException e) {
            LOG.debug("A token is refused", e);
            return Optional.empty();
        }
    }

    /** Roles bear a prefix, so that the admin of another application is not ours. */
    private Optional<Caller> callerOf(Jwt jwt) {
        Object claim = jwt.getClaims();
        for (String step : rolesPath) {
            claim = claim instanceof Map<?, ?> members ? members.get(step) : null;
        }
        Collection<?> names = claim instanceof Collection<?> list
                ? list
                : List.of(String.valueOf(claim).split(" "));
        String subject = jwt.getSubject();
        if (jwt.getExpiresAt() == null || subject == null || !subject.matches("[^\\p{C}]{1,255}")) {
            return Optional.empty();
        }
        Limits given =
                jwt.hasClaim(LIMITS_CLAIM) ? Json.MAPPER.convertValue(jwt.getClaim(LIMITS_CLAIM), Limits.class) : null;
        return Arrays.stream(Role.values())
                .filter(role -> names.contains(ROLE_PREFIX + Words.of(role)))
                .max(Comparator.naturalOrder())
                .map(role -> new Caller(
                        Caller.TOKEN_PREFIX + subject,
                        role,
                        role == Role.ADMIN ? Limits.ADMIN : requireNonNullElse(given, Limits.NONE),
                        jwt.getExpiresAt()));
    }
}
