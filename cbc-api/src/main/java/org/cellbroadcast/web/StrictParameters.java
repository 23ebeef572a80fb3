package org.cellbroadcast.web;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.lang.reflect.RecordComponent;
import java.util.Arrays;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.springdoc.core.annotations.ParameterObject;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.MethodParameter;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.servlet.HandlerInterceptor;
import org.springframework.web.servlet.config.annotation.InterceptorRegistry;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;
import org.springframework.web.util.UriComponentsBuilder;

/** Refuses a change whose query is not fully understood: a {@code dryRun} that was passed over would be a live run. */
@Configuration(proxyBeanMethods = false)
class StrictParameters implements HandlerInterceptor, WebMvcConfigurer {

    @Override
    public void addInterceptors(InterceptorRegistry registry) {
        registry.addInterceptor(this).addPathPatterns(Api.V1 + "/**");
    }

    @Override
    public boolean preHandle(HttpServletRequest request, HttpServletResponse response, Object handler) {
        if (handler instanceof HandlerMethod route
                && !Set.of("GET", "HEAD").contains(request.getMethod())
                && request.getQueryString() != null) {
            // Waiting changes nothing, so a script may ask for it everywhere.
            Set<String> known = new TreeSet<>(Set.of("wait"));
            Arrays.stream(route.getMethodParameters())
                    .flatMap(StrictParameters::names)
                    .forEach(known::add);
            UriComponentsBuilder.newInstance()
                    .query(request.getQueryString())
                    .build()
                    .getQueryParams()
                    .forEach((name, values) -> {
                        if (!known.contains(name)
                                || values.size() != 1
                                || values.get(0) == null
                                || values.get(0).isEmpty()) {
                            throw new ApiException(
                                    HttpStatus.BAD_REQUEST,
                                    name,
                                    "a parameter here is one of " + String.join(", ", known) + ", with one value");
                        }
                    });
        }
        return true;
    }

    private static Stream<String> names(MethodParameter parameter) {
        if (parameter.getParameterType().isAnnotationPresent(ParameterObject.class)) {
            return Arrays.stream(parameter.getParameterType().getRecordComponents())
                    .map(RecordComponent::getName);
        }
        return parameter.hasParameterAnnotation(RequestParam.class)
                ? Stream.of(parameter.getParameter().getName())
                : Stream.empty();
    }
}
