package org.cellbroadcast.access;

import static java.util.Objects.requireNonNull;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.cellbroadcast.text.Words;
import org.cellbroadcast.web.Api;
import org.cellbroadcast.web.Problems;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpMethod;
import org.springframework.http.HttpStatus;
import org.springframework.security.authorization.AuthorizationDecision;
import org.springframework.security.authorization.AuthorizationManager;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.annotation.web.configurers.AbstractHttpConfigurer;
import org.springframework.security.config.http.SessionCreationPolicy;
import org.springframework.security.config.observation.SecurityObservationSettings;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.access.intercept.RequestAuthorizationContext;
import org.springframework.security.web.authentication.AnonymousAuthenticationFilter;
import org.springframework.security.web.firewall.RequestRejectedHandler;
import org.springframework.security.web.header.HeaderWriterFilter;

/** Who may call which route. One that is not named here is for admins alone. */
@Configuration(proxyBeanMethods = false)
public class Security {
    /** The request attribute under which filters outside this chain find the {@link Caller}. */
    public static final String CALLER = Caller.class.getName();

    private static final String BEARER = "Bearer ";

    private final Keys keys;
    private final Tokens tokens;
    private final RateLimit rateLimit;
    private final Map<HttpStatus, Counter> refusals = new EnumMap<>(HttpStatus.class);

    Security(Keys keys, Tokens tokens, RateLimit rateLimit, MeterRegistry meters) {
        this.keys = keys;
        this.tokens = tokens;
        this.rateLimit = rateLimit;
        for (HttpStatus status : List.of(HttpStatus.UNAUTHORIZED, HttpStatus.FORBIDDEN, HttpStatus.TOO_MANY_REQUESTS)) {
            refusals.put(
                    status,
                    Counter.builder("cbc.access.refusals")
                            .description("Requests refused for their key, role or rate")
                            .tag("status", Integer.toString(status.value()))
                            .register(meters));
        }
    }

    @Bean
    SecurityFilterChain filterChain(HttpSecurity http) {
        return http
                // With no cookies and no sessions there is nothing for another site to ride on.
                .csrf(AbstractHttpConfigurer::disable)
                .logout(AbstractHttpConfigurer::disable)
                .servletApi(AbstractHttpConfigurer::disable)
                .requestCache(AbstractHttpConfigurer::disable)
                .sessionManagement(sessions -> sessions.sessionCreationPolicy(SessionCreationPolicy.STATELESS))
                .headers(headers -> headers.addObjectPostProcessor(new EagerHeaders()))
                .addFilterBefore(this::authenticate, AnonymousAuthenticationFilter.class)
                .authorizeHttpRequests(requests -> requests.dispatcherTypeMatchers(
                                DispatcherType.ASYNC, DispatcherType.ERROR)
                        .permitAll()
                        .requestMatchers("/actuator/health/**")
                        .permitAll()
                        .requestMatchers(HttpMethod.GET, "/", "/console/**")
                        .permitAll()
                        .requestMatchers(api("/keys/**", "/audit/**", "/restore/**"))
                        .access(needs(Role.ADMIN))
                        .requestMatchers(HttpMethod.GET)
                        .access(needs(Role.VIEWER))
                        .requestMatchers(HttpMethod.POST, api("/warnings/preview", "/cap/preview", "/map/preview"))
                        .access(needs(Role.VIEWER))
                        .requestMatchers(
                                HttpMethod.POST,
                                api(
                                        "/warnings",
                                        "/warnings/*/cancel",
                                        "/warnings/*/trigger",
                                        "/cap",
                                        "/campaigns",
                                        "/campaigns/cancel",
                                        "/campaigns/*/cancel"))
                        .access(needs(Role.SENDER))
                        .requestMatchers(HttpMethod.PUT, api("/warnings/*"))
                        .access(needs(Role.SENDER))
                        .requestMatchers(
                                HttpMethod.POST,
                                api("/warnings/*/approve", "/warnings/*/reject", "/campaigns/*/approve"))
                        .access(needs(Role.APPROVER))
                        .anyRequest()
                        .access(needs(Role.ADMIN)))
                .exceptionHandling(errors -> errors.authenticationEntryPoint((request, response, error) -> {
                            response.setHeader(HttpHeaders.WWW_AUTHENTICATE, "Bearer");
                            refuse(
                                    response,
                                    HttpStatus.UNAUTHORIZED,
                                    "missing, expired, revoked or not valid; send 'Authorization: Bearer KEY'");
                        })
                        .accessDeniedHandler((request, response, error) -> refuse(
                                response,
                                HttpStatus.FORBIDDEN,
                                "the role " + Words.of(Caller.current().role()) + " may not do this")))
                .build();
    }

    /** Timing each filter costs more than the filters do. */
    @Bean
    SecurityObservationSettings observations() {
        return SecurityObservationSettings.noObservations();
    }

    @Bean
    RequestRejectedHandler rejectedRequests() {
        return (request, response, error) -> Problems.write(
                response,
                HttpStatus.BAD_REQUEST,
                "request",
                "its path or a header holds characters that are not allowed");
    }

    private static String[] api(String... paths) {
        return Arrays.stream(paths).map(path -> Api.V1 + path).toArray(String[]::new);
    }

    private static AuthorizationManager<RequestAuthorizationContext> needs(Role role) {
        return (authentication, request) -> new AuthorizationDecision(
                Caller.find().filter(caller -> caller.role().includes(role)).isPresent());
    }

    private void authenticate(ServletRequest servletRequest, ServletResponse response, FilterChain chain)
            throws IOException, ServletException {
        HttpServletRequest request = (HttpServletRequest) servletRequest;
        String header = request.getHeader(HttpHeaders.AUTHORIZATION);
        if (request.getDispatcherType() == DispatcherType.REQUEST
                && header != null
                && header.regionMatches(true, 0, BEARER, 0, BEARER.length())) {
            String secret = header.substring(BEARER.length()).strip();
            Caller caller = keys.authenticate(secret)
                    .or(() -> tokens.authenticate(secret))
                    .orElse(null);
            if (caller != null) {
                Optional<String> tooMany = rateLimit.refusal(caller, request);
                if (tooMany.isPresent()) {
                    refuse((HttpServletResponse) response, HttpStatus.TOO_MANY_REQUESTS, tooMany.get());
                    return;
                }
                caller.enter();
                request.setAttribute(CALLER, caller);
            }
        }
        chain.doFilter(request, response);
    }

    private void refuse(HttpServletResponse response, HttpStatus status, String message) throws IOException {
        requireNonNull(refusals.get(status)).increment();
        Problems.write(response, status, "Authorization", message);
    }

    /** Otherwise the filter adds its headers while another thread may be writing an event stream. */
    private static final class EagerHeaders
            implements org.springframework.security.config.ObjectPostProcessor<HeaderWriterFilter> {
        @Override
        public <O extends HeaderWriterFilter> O postProcess(O filter) {
            filter.setShouldWriteHeadersEagerly(true);
            return filter;
        }
    }
}
