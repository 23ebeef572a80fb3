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
import jakarta.servlet.http.HttpServletRequestWrapper;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.security.Principal;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.cellbroadcast.text.Words;
import org.cellbroadcast.web.Api;
import org.cellbroadcast.web.EarlyRefusals;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.PropertySource;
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
import org.springframework.security.web.util.matcher.RequestMatcher;

/** Who may call which route. One that is not named here is for admins alone. */
@Configuration(proxyBeanMethods = false)
@PropertySource("classpath:access.properties")
public class Security {
    /** The request attribute under which filters outside this chain find the {@link Caller}. */
    public static final String CALLER = Caller.class.getName();

    private static final String BEARER = "Bearer ";
    private static final String ADMISSION = Security.class.getName() + ".admission";
    private static final String REASON = NotAuthenticated.class.getName();
    private static final String NO_KEY = "missing, expired, revoked or not valid; send 'Authorization: Bearer KEY'";

    /** HEAD is GET without the body (RFC 9110, 9.3.2). */
    private static final RequestMatcher READS =
            request -> request.getMethod().equals("GET") || request.getMethod().equals("HEAD");

    private final Keys keys;
    private final Tokens tokens;
    private final RateLimit rateLimit;
    private final EarlyRefusals answers;
    private final Map<HttpStatus, Counter> refusals = new EnumMap<>(HttpStatus.class);

    Security(Keys keys, Tokens tokens, RateLimit rateLimit, EarlyRefusals answers, MeterRegistry meters) {
        this.answers = answers;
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

    /** For an answer that lasts: tells at any later time whether the request's key or token would still be taken. */
    public static BooleanSupplier admission(HttpServletRequest request) {
        return (BooleanSupplier) requireNonNull(request.getAttribute(ADMISSION));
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
                        .requestMatchers(HttpMethod.HEAD, "/", "/console/**")
                        .permitAll()
                        .requestMatchers(api("/keys/**", "/audit/**", "/restore/**"))
                        .access(needs(Role.ADMIN))
                        .requestMatchers(READS)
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
                                    request,
                                    response,
                                    HttpStatus.UNAUTHORIZED,
                                    request.getAttribute(REASON) instanceof String reason ? reason : NO_KEY);
                        })
                        .accessDeniedHandler((request, response, error) -> refuse(
                                request,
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
        return (request, response, error) -> answers.write(
                request,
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
        if (request.getDispatcherType() != DispatcherType.REQUEST
                || header == null
                || !header.regionMatches(true, 0, BEARER, 0, BEARER.length())) {
            chain.doFilter(request, response);
            return;
        }
        String secret = header.substring(BEARER.length()).strip();
        Caller caller;
        try {
            caller = holderOf(secret);
        } catch (NotAuthenticated e) {
            // Some routes need no key, so the rules decide whether this is a refusal.
            request.setAttribute(REASON, e.getMessage());
            chain.doFilter(request, response);
            return;
        }
        Optional<String> tooMany = rateLimit.refusal(caller, request);
        if (tooMany.isPresent()) {
            refuse(request, (HttpServletResponse) response, HttpStatus.TOO_MANY_REQUESTS, tooMany.get());
            return;
        }
        caller.enter();
        request.setAttribute(CALLER, caller);
        request.setAttribute(ADMISSION, (BooleanSupplier) () -> keys.stillAdmits(caller, secret));
        chain.doFilter(new Authenticated(request, caller), response);
    }

    private Caller holderOf(String secret) throws NotAuthenticated {
        Optional<Caller> holder = keys.authenticate(secret);
        if (holder.isEmpty() && Tokens.isToken(secret)) {
            return tokens.authenticate(secret);
        }
        return holder.orElseThrow(() -> new NotAuthenticated(NO_KEY));
    }

    private void refuse(HttpServletRequest request, HttpServletResponse response, HttpStatus status, String message)
            throws IOException {
        requireNonNull(refusals.get(status)).increment();
        answers.write(request, response, status, "Authorization", message);
    }

    /** The actuator shows the details of the server's health only to a request that has a principal. */
    private static final class Authenticated extends HttpServletRequestWrapper {
        private final Caller caller;

        Authenticated(HttpServletRequest request, Caller caller) {
            super(request);
            this.caller = caller;
        }

        @Override
        public Principal getUserPrincipal() {
            return caller::name;
        }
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
