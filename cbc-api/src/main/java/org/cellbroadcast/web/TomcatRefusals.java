package org.cellbroadcast.web;

import java.io.IOException;
import java.util.Arrays;
import org.apache.catalina.connector.Request;
import org.apache.catalina.connector.Response;
import org.apache.catalina.valves.ErrorReportValve;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import org.springframework.boot.tomcat.ConfigurableTomcatWebServerFactory;
import org.springframework.boot.web.server.WebServerFactoryCustomizer;
import org.springframework.boot.web.server.autoconfigure.ServerProperties;
import org.springframework.http.HttpStatus;
import org.springframework.stereotype.Component;

/** Answers with a problem, in place of an HTML page, a request that Tomcat cannot hand on or that fails outside any route. */
@Component
class TomcatRefusals implements WebServerFactoryCustomizer<ConfigurableTomcatWebServerFactory> {
    private final EarlyRefusals refusals;
    private final long maxHeaderBytes;

    TomcatRefusals(EarlyRefusals refusals, ServerProperties server) {
        this.refusals = refusals;
        maxHeaderBytes = server.getMaxHttpRequestHeaderSize().toBytes();
    }

    /** The last valve of the host answers first, and Spring Boot's own customizer, which adds one too, runs before this. */
    @Override
    public void customize(ConfigurableTomcatWebServerFactory factory) {
        factory.addContextCustomizers(context -> {
            context.getParent().getPipeline().addValve(new Report());
            // Spring Boot's error page would answer some of them, in JSON of another form.
            Arrays.stream(context.findErrorPages()).forEach(context::removeErrorPage);
        });
    }

    /** Tomcat's own messages quote the request, which may hold a key. */
    private String reason(HttpStatus status, @Nullable Throwable error) {
        if (status != HttpStatus.BAD_REQUEST) {
            return "cannot be served: " + status.getReasonPhrase();
        }
        return error != null && String.valueOf(error.getMessage()).contains("too large")
                ? "its first line and headers, with any token, may have " + maxHeaderBytes + " bytes in all"
                : "is not valid HTTP; percent-encode characters such as | and { in its address, and leave %2F and %5C out of its path";
    }

    private final class Report extends ErrorReportValve {
        @Override
        protected void report(Request request, Response response, @Nullable Throwable error) {
            HttpStatus status = HttpStatus.resolve(response.getStatus());
            if (status == null
                    || !status.isError()
                    || response.getContentWritten() > 0
                    || !response.setErrorReported()) {
                return;
            }
            try {
                refusals.write(request, response, status, "request", reason(status, error));
                response.finishResponse();
            } catch (IOException | IllegalStateException e) {
                LoggerFactory.getLogger(TomcatRefusals.class).debug("A refusal could not be written", e);
            }
        }
    }
}
