package org.cellbroadcast.console;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.cellbroadcast.testing.Folders;
import org.cellbroadcast.testing.Jar;
import org.cellbroadcast.testing.Rest;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.springframework.util.FileSystemUtils;
import org.springframework.web.client.RestClient;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Tests of the console against one {@code cbc demo} from the built jar. Each starts signed out, with nothing on air. */
@Tag("system")
abstract class InBrowser {
    static final String STORM = "Storm warning. Stay indoors.";
    static final String RIVERSIDE = "lte-ta:001-01-1";

    static Browser browser;
    static Rest rest;
    static Path folder;
    static String link;
    static String simulator;

    @BeforeAll
    static void startDemo() throws IOException {
        if (browser == null) {
            folder = Folders.create();
            Jar jar = new Jar(folder);
            Runtime.getRuntime().addShutdownHook(new Thread(() -> {
                jar.close();
                FileSystemUtils.deleteRecursively(folder.toFile());
            }));
            jar.environment.put("CBC_APPROVAL_CATEGORIES", "presidential");
            Jar.Run demo = jar.demo();
            link = demo.await("(\\S+#key=\\S+)");
            simulator = demo.await("handsets are at (\\S+)/handsets");
            rest = new Rest(jar.environment.get("CBC_URL"), jar.environment.get("CBC_KEY"));
        }
        browser = new Browser();
    }

    @AfterAll
    static void closeBrowser() {
        browser.close();
    }

    @BeforeEach
    void clear() {
        active().forEach(it -> rest.call("POST", "/warnings/" + it.path("id").asString() + "/cancel?wait=30", null)
                .expect(200));
        browser.screen(1366, 900, false);
        browser.driver.get(rest.url());
    }

    @AfterEach
    void noScriptHasFailed() {
        browser.script("sessionStorage.clear()");
        browser.driver.get("about:blank");
        assertThat(browser.complaints()).isEmpty();
    }

    /** Makes a key. */
    static Rest caller(String name, String fields) {
        return new Rest(
                rest.url(),
                rest.call("POST", "/keys", "{'name': '" + name + "', " + fields + "}")
                        .expect(201)
                        .path("key")
                        .asString());
    }

    static void signIn(Rest caller) {
        browser.driver.get("about:blank");
        browser.driver.get(caller.url() + "/#key=" + caller.key());
        browser.sees("Active now");
    }

    static void open(String page) {
        browser.script("location.hash = arguments[0]", page);
    }

    /** Returns the warning's path. */
    static String send(Rest caller, String category, String text) {
        return "/warnings/"
                + caller.call(
                                "POST",
                                "/warnings",
                                "{'category': '" + category + "', 'texts': [{'language': 'en', 'text': '" + text
                                        + "'}], 'area': {'trackingAreas': ['" + RIVERSIDE + "']}}")
                        .expect(201)
                        .path("id")
                        .asString();
    }

    static void compose(String level, String text) {
        browser.press("New warning");
        browser.choose("Level", level);
        browser.type("Text 1", text);
    }

    static void pick(String code) {
        browser.type("Code", code);
        browser.press("Add");
    }

    static List<JsonNode> active() {
        return rest.items("/warnings?state=active");
    }

    /** What the handset in the first cell has shown. */
    static List<String> shown() {
        return new JsonMapper()
                .readTree(RestClient.create()
                        .get()
                        .uri(simulator + "/handsets?cell=lte:001-01-25601")
                        .retrieve()
                        .body(byte[].class))
                .findValuesAsString("text");
    }

    static Path file(String name, String content) throws IOException {
        return Files.writeString(folder.resolve(name), content);
    }
}
