package org.cellbroadcast.access;

import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;

import java.net.HttpURLConnection;
import java.net.URI;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.cellbroadcast.testing.ServerTest;
import org.junit.jupiter.api.Test;
import org.springframework.web.servlet.mvc.method.RequestMappingInfoHandlerMapping;

/** Every route that the server has, with no key and with each role. */
class RoutesTest extends ServerTest {
    private static final List<String> ROLES = List.of("nobody", "viewer", "sender", "approver", "admin");

    /** The least role for each. Paths with no slash before them are under /api/v1. */
    private static final String EXPECTED = """
            viewer GET map, POST map/preview, GET map/failed, GET warnings/{id}/map, GET warnings/{id}/causes, GET cells/failed
            viewer GET tracking-areas, GET geocodes/values, GET console, GET simulator/sites, GET simulator/sites/{site}
            admin POST simulator/sites/{site}/fail, POST simulator/sites/{site}/restart
            nobody GET /, GET /actuator/health, GET /actuator/health/**
            viewer GET /actuator, GET /actuator/prometheus, GET /v3/api-docs, GET /v3/api-docs.yaml, GET /error, GET me, GET events
            viewer GET warnings, GET warnings/{id}, GET warnings/{id}/versions, GET warnings/{id}/cells, GET references, GET approvals
            viewer POST warnings/preview, POST cap/preview, GET stop-all/{id}, GET campaigns, GET campaigns/{id}
            viewer GET peers/{name}/status, GET peers/{name}/load
            viewer GET peers, GET peers/{name}, GET cells, GET cells.csv, GET geocodes, GET message-identifiers, GET message-identifiers/{id}
            sender POST warnings, PUT warnings/{id}, POST warnings/{id}/cancel, POST warnings/{id}/trigger, POST cap
            sender POST campaigns, POST campaigns/cancel, POST campaigns/{id}/cancel
            approver POST warnings/{id}/approve, POST warnings/{id}/reject, POST campaigns/{id}/approve
            admin POST stop-all, PUT peers/{name}, DELETE peers/{name}, POST peers/{name}/test, PUT cells, PUT geocodes, DELETE geocodes
            admin GET keys, GET keys/{name}, POST keys, POST keys/{name}/rotate, POST keys/{name}/revoke, DELETE keys/{name}
            admin POST peers/{name}/drx, GET audit, GET audit/export, GET audit/{id}/document
            admin POST backup, GET restore, POST restore/release
            """;

    @Test
    void eachRouteTakesItsRoleAndThoseAboveItAndNoOther() throws Exception {
        Map<String, String> expected = new TreeMap<>();
        EXPECTED.lines()
                .forEach(line -> Arrays.stream(line.split(" ", 2)[1].split(", "))
                        .forEach(route -> expected.put(route.replaceFirst(" (?!/)", " /api/v1/"), line.split(" ")[0])));
        Set<String> routes = beans(RequestMappingInfoHandlerMapping.class).stream()
                .flatMap(mapping -> mapping.getHandlerMethods().keySet().stream())
                .flatMap(info -> info.getPatternValues().stream()
                        .map(path -> info.getMethodsCondition().getMethods().stream()
                                        .map(Enum::name)
                                        .findFirst()
                                        .orElse("GET")
                                + " " + path))
                .collect(toSet());
        assertThat(routes).containsExactlyInAnyOrderElementsOf(expected.keySet());

        for (String role : ROLES) {
            String key = role.equals("nobody")
                    ? "wrong"
                    : key("'role': '" + role + "'").key();
            for (Map.Entry<String, String> route : expected.entrySet()) {
                boolean allowed = ROLES.indexOf(role) >= ROLES.indexOf(route.getValue());
                int status = status(route.getKey(), key);

                assertThat(status == 401 || status == 403 ? status : 0)
                        .as("%s as %s", route.getKey(), role)
                        .isEqualTo(allowed ? 0 : role.equals("nobody") ? 401 : 403);
                if (route.getKey().startsWith("GET ")) {
                    assertThat(status(route.getKey().replace("GET ", "HEAD "), key))
                            .as("HEAD, like %s as %s", route.getKey(), role)
                            .isEqualTo(status);
                }
                assertThat(status(route.getKey(), null) == 401)
                        .as(route.getKey())
                        .isEqualTo(!route.getValue().equals("nobody"));
            }
        }
    }

    private static int status(String route, String key) throws Exception {
        String[] parts =
                route.replaceAll("\\{\\w+}", "0").replace("**", "liveness").split(" ");
        HttpURLConnection connection =
                (HttpURLConnection) URI.create(rest.url() + parts[1]).toURL().openConnection();
        connection.setRequestMethod(parts[0]);
        if (key != null) {
            connection.setRequestProperty("Authorization", "Bearer " + key);
        }
        try {
            return connection.getResponseCode();
        } finally {
            connection.disconnect();
        }
    }
}
