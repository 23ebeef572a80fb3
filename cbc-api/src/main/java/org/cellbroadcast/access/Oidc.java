package org.cellbroadcast.access;

import static java.util.stream.Collectors.toSet;

import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.proc.JWSVerificationKeySelector;
import com.nimbusds.jose.proc.SecurityContext;
import com.nimbusds.jwt.proc.DefaultJWTProcessor;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.health.contributor.Health;
import org.springframework.boot.health.contributor.HealthIndicator;
import org.springframework.boot.security.oauth2.server.resource.autoconfigure.OAuth2ResourceServerProperties;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.security.oauth2.core.OAuth2TokenValidator;
import org.springframework.security.oauth2.jwt.Jwt;
import org.springframework.security.oauth2.jwt.JwtClaimValidator;
import org.springframework.security.oauth2.jwt.JwtDecoder;
import org.springframework.security.oauth2.jwt.JwtException;
import org.springframework.security.oauth2.jwt.JwtIssuerValidator;
import org.springframework.security.oauth2.jwt.JwtTypeValidator;
import org.springframework.security.oauth2.jwt.JwtValidators;
import org.springframework.security.oauth2.jwt.NimbusJwtDecoder;
import org.springframework.stereotype.Component;
import org.springframework.util.StringUtils;

/** Whose tokens are trusted, by Spring's resource server settings. Without them nobody's are. */
@Component
class Oidc implements HealthIndicator, DisposableBean {
    private static final String NO_AUDIENCES = "no audiences are set, so a token that the issuer made for any other"
            + " application passes if it holds one of our roles; set spring.security.oauth2.resourceserver.jwt.audiences";

    private final OAuth2ResourceServerProperties.Jwt settings;
    private final @Nullable IssuerKeys keys;
    private final @Nullable JwtDecoder decoder;

    /** @param springs the decoder that Spring has made of the settings. It would forget keys that it cannot fetch again */
    Oidc(
            OAuth2ResourceServerProperties properties,
            ObjectProvider<JwtDecoder> springs,
            JdbcTemplate jdbc,
            MeterRegistry meters) {
        settings = properties.getJwt();
        KeySetAddress address = addressOf(settings);
        if (address != null) {
            keys = new IssuerKeys(address, jdbc);
            decoder = decoderOf(keys, address.isIssuer() ? everyAlgorithm() : named(settings.getJwsAlgorithms()));
        } else {
            keys = null;
            decoder = springs.getIfAvailable();
        }
        if (decoder instanceof NimbusJwtDecoder nimbus) {
            nimbus.setJwtValidator(validatorOf(settings));
        }
        if (takesAnyAudience()) {
            LoggerFactory.getLogger(Oidc.class).error("OIDC is not safe: {}", NO_AUDIENCES);
        }
        Gauge.builder("cbc.oidc.problems", () -> problems().size())
                .description("What is wrong with OIDC: no audiences, or an issuer whose keys cannot be fetched")
                .register(meters);
    }

    /** Checks a token's signature, type, times, issuer and audience. */
    Jwt decode(String token) throws NotAuthenticated {
        if (decoder == null) {
            throw new NotAuthenticated("this server is not set up for OIDC");
        }
        try {
            return decoder.decode(token);
        } catch (JwtException e) {
            throw new NotAuthenticated(String.valueOf(e.getMessage()).replaceFirst("^An error occurred [^:]*: ", ""));
        }
    }

    /** It is always up, since neither problem keeps a warning from going out. */
    @Override
    public Health health() {
        return Health.up()
                .withDetail("configured", decoder != null)
                .withDetail("problems", problems())
                .build();
    }

    @Override
    public void destroy() {
        if (keys != null) {
            keys.close();
        }
    }

    private List<String> problems() {
        Optional<String> unfetched = Optional.ofNullable(keys)
                .flatMap(IssuerKeys::problem)
                .map(cause -> "the issuer's keys cannot be fetched, so the last ones serve on: " + cause);
        return Stream.concat(Stream.of(NO_AUDIENCES).filter(it -> takesAnyAudience()), unfetched.stream())
                .toList();
    }

    private boolean takesAnyAudience() {
        return decoder != null && settings.getAudiences().isEmpty();
    }

    private static @Nullable KeySetAddress addressOf(OAuth2ResourceServerProperties.Jwt settings) {
        String keySet = settings.getJwkSetUri();
        String issuer = settings.getIssuerUri();
        if (StringUtils.hasText(keySet)) {
            return new KeySetAddress(keySet, false);
        }
        return StringUtils.hasText(issuer) ? new KeySetAddress(issuer, true) : null;
    }

    private static Set<JWSAlgorithm> everyAlgorithm() {
        return Stream.concat(JWSAlgorithm.Family.RSA.stream(), JWSAlgorithm.Family.EC.stream())
                .collect(toSet());
    }

    private static Set<JWSAlgorithm> named(List<String> names) {
        return names.isEmpty()
                ? Set.of(JWSAlgorithm.RS256)
                : names.stream().map(JWSAlgorithm::parse).collect(toSet());
    }

    private static JwtDecoder decoderOf(IssuerKeys keys, Set<JWSAlgorithm> algorithms) {
        DefaultJWTProcessor<SecurityContext> processor = new DefaultJWTProcessor<>();
        processor.setJWSKeySelector(new JWSVerificationKeySelector<>(algorithms, keys));
        // The validator checks the type and the claims.
        processor.setJWSTypeVerifier((type, context) -> {});
        processor.setJWTClaimsSetVerifier((claims, context) -> {});
        return new NimbusJwtDecoder(processor);
    }

    private static OAuth2TokenValidator<Jwt> validatorOf(OAuth2ResourceServerProperties.Jwt settings) {
        // RFC 9068, 4 names both spellings of an access token's type.
        JwtTypeValidator types = new JwtTypeValidator("JWT", "at+jwt", "application/at+jwt");
        types.setAllowEmpty(true);
        List<OAuth2TokenValidator<Jwt>> validators = new ArrayList<>(List.of(types));
        String issuer = settings.getIssuerUri();
        if (StringUtils.hasText(issuer)) {
            validators.add(new JwtIssuerValidator(issuer));
        }
        if (!settings.getAudiences().isEmpty()) {
            validators.add(new JwtClaimValidator<@Nullable List<String>>(
                    "aud", given -> given != null && !Collections.disjoint(given, settings.getAudiences())));
        }
        return JwtValidators.createDefaultWithValidators(validators);
    }
}
