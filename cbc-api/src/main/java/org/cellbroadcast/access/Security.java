package org.cellbroadcast.access;

import jakarta.servlet.DispatcherType;
import jakarta.servlet.http.HttpServletRequest;
import org.cellbroadcast.web.Problems;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.security.authentication.UsernamePasswordAuthenticationToken;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.annotation.web.configurers.AbstractHttpConfigurer;
import org.springframework.security.config.http.SessionCreationPolicy;
import org.springframework.security.core.authority.AuthorityUtils;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.authentication.AnonymousAuthenticationFilter;
import org.springframework.security.web.firewall.RequestRejectedHandler;
import org.springframework.security.web.header.HeaderWriterFilter;

@Configuration(proxyBeanMethods = false)
class Security {
    private static final String BEARER = "Bearer ";

    @Bean
    SecurityFilterChain filterChain(HttpSecurity http, AdminKey adminKey) {
        return http
                // With no cookies and no sessions there is nothing for another site to ride on.
                .csrf(AbstractHttpConfigurer::disable)
                .logout(AbstractHttpConfigurer::disable)
                .sessionManagement(sessions -> sessions.sessionCreationPolicy(SessionCreationPolicy.STATELESS))
                .headers(headers -> headers.addObjectPostProcessor(new EagerHeaders()))
                .addFilterBefore(bearer(adminKey), AnonymousAuthenticationFilter.class)
                .authorizeHttpRequests(
                        requests -> requests.dispatcherTypeMatchers(DispatcherType.ASYNC, DispatcherType.ERROR)
                                .permitAll()
                                .requestMatchers("/actuator/health/**")
                                .permitAll()
                                .anyRequest()
                                .hasRole("ADMIN"))
                .exceptionHandling(errors -> errors.authenticationEntryPoint((request, response, error) -> {
                    response.setHeader(HttpHeaders.WWW_AUTHENTICATE, "Bearer");
                    Problems.write(
                            response,
                            HttpStatus.UNAUTHORIZED,
                            "Authorization",
                            "missing or not valid; send 'Authorization: Bearer KEY'");
                }))
                .build();
    }

    @Bean
    RequestRejectedHandler rejectedRequests() {
        return (request, response, error) -> Problems.write(
                response,
                HttpStatus.BAD_REQUEST,
                "request",
                "its path or a header holds characters that are not allowed");
    }

    private static jakarta.servlet.Filter bearer(AdminKey adminKey) {
        return (request, response, chain) -> {
            String header = ((HttpServletRequest) request).getHeader(HttpHeaders.AUTHORIZATION);
            if (header != null
                    && header.regionMatches(true, 0, BEARER, 0, BEARER.length())
                    && adminKey.matches(header.substring(BEARER.length()).strip())) {
                SecurityContextHolder.getContext()
                        .setAuthentication(UsernamePasswordAuthenticationToken.authenticated(
                                AdminKey.NAME, null, AuthorityUtils.createAuthorityList("ROLE_ADMIN")));
            }
            chain.doFilter(request, response);
        };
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
