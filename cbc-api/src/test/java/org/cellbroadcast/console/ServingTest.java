package org.cellbroadcast.console;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.regex.Pattern;
import org.cellbroadcast.testing.Rest;
import org.cellbroadcast.testing.ServerTest;
import org.junit.jupiter.api.Test;
import org.springframework.http.ResponseEntity;
import org.springframework.web.client.RestClient;

class ServingTest extends ServerTest {
    @Test
    void thePageAndItsFilesNeedNoKeyAndOpenNothingElse() {
        Rest nobody = new Rest(rest.url(), null);
        ResponseEntity<String> page =
                RestClient.create().get().uri(rest.url() + "/").retrieve().toEntity(String.class);

        assertThat(page.getHeaders().getFirst("Content-Security-Policy"))
                .contains("default-src 'none'", "script-src 'self';", "img-src 'self';")
                .doesNotContain("unsafe");
        assertThat(Pattern.compile("(?:src|href)=\"(.*?)\"")
                        .matcher(page.getBody())
                        .results()
                        .map(it -> it.group(1)))
                .hasSizeGreaterThan(3)
                .allMatch(file -> nobody.call("GET", "/" + file, null).status() == 200);
        for (String path : List.of(
                "/console/../application.yaml",
                "/console/%2e%2e/application.yaml",
                "/console/..%2fapplication.yaml",
                "/console.html",
                "/console/none.js")) {
            assertThat(nobody.call("GET", path, null).status()).as(path).isIn(400, 401, 404);
        }
    }

    @Test
    void onlyTheDemoHasASimulator() {
        assertThat(rest.get("/api/v1/console"))
                .isEqualTo(
                        Rest.json(
                                "{'localLanguages': ['en'], 'capProfile': 'generic', 'capProfiles': ['cap-cp', 'de-alert', 'generic', 'it-alert', 'lu-alert', 'uk', 'wea'], 'simulator': false}"));
        assertThat(rest.call("POST", "/simulator/sites/1/fail", null).expectProblem(404, "path"))
                .contains("cbc demo");
    }

    @Test
    void aTileServerMayGiveImagesAndNothingElse() {
        assertThat(new ConsoleSettings("https://{s}.tiles.example.net:8443/{z}/{x}/{y}.png?key=secret", null)
                        .contentSecurityPolicy())
                .contains("connect-src 'self'; img-src 'self' data: https://*.tiles.example.net:8443;")
                .doesNotContain("secret");
        for (String faulty : List.of(
                "tiles.example.net/{z}/{x}/{y}",
                "https://a.example/{z}/{x}",
                "https://a;script-src/{z}/{x}/{y}",
                "https://a.example/{z}/{x}/{y}?key={key}")) {
            assertThatThrownBy(() -> new ConsoleSettings(faulty, null)).hasMessageContaining("CBC_CONSOLE_TILE_URL");
        }
    }
}
