package org.cellbroadcast.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.cellbroadcast.testing.Folders;
import org.cellbroadcast.testing.Jar;
import org.cellbroadcast.testing.Rest;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** The jar, OsmoBSC and a virtual BTS in a network namespace of their own, with Wireshark on the air interface. */
@Tag("system")
class OsmoBscIT {
    private static final Path LAB = Path.of("src/test/resources/gsm-lab").toAbsolutePath();
    private static final String ENGLISH =
            "Flood warning for the river valley. Move to high ground now, and take your medicines with you. Do not drive through water.";
    private static final String GREEK = "Κίνδυνος πλημμύρας. Μετακινηθείτε τώρα σε υψηλότερο σημείο.";

    private Jar jar;
    private Jar.Run namespace;
    private Jar.Run air;

    @BeforeEach
    void enterNamespace(@TempDir(factory = Folders.class) Path folder) throws IOException {
        jar = new Jar(folder);
        jar.environment.putAll(
                Map.of("SERVER_PORT", "8080", "CBC_ADMIN_KEY", "a-key-for-the-gsm-lab", "LC_ALL", "C.UTF-8"));
        namespace = jar.start(
                "",
                List.of(
                        "unshare",
                        "-rn",
                        "sh",
                        "-ec",
                        "ip link set lo up multicast on; ip route add 224.0.0.0/4 dev lo; echo ready; exec sleep 600"));
        namespace.await("(ready)");
    }

    @AfterEach
    void stop() {
        jar.close();
    }

    private Jar.Run inside(String input, String... command) throws IOException {
        return jar.start(
                input,
                Stream.concat(
                                Stream.of(
                                        "nsenter",
                                        "--preserve-credentials",
                                        "-U",
                                        "-n",
                                        "-t",
                                        Long.toString(namespace.process().pid())),
                                Stream.of(command))
                        .toList());
    }

    private JsonNode call(String method, String path, String type, String body) throws IOException {
        return new JsonMapper()
                .readTree(inside(
                                body.replace('\'', '"'),
                                "curl",
                                "-sS",
                                "--noproxy",
                                "*",
                                "--fail-with-body",
                                "-X",
                                method,
                                "-H",
                                "Authorization: Bearer a-key-for-the-gsm-lab",
                                "-H",
                                "Content-Type: " + type,
                                "--data-binary",
                                "@-",
                                "http://127.0.0.1:8080/api/v1" + path)
                        .expect(0));
    }

    private JsonNode call(String method, String path, String body) throws IOException {
        return call(method, path, "application/json", body);
    }

    private List<Jar.Run> startBscAndBts() throws IOException {
        return List.of(
                inside("", "osmo-bsc", "-c", LAB + "/osmo-bsc.cfg"),
                inside(
                        "",
                        "timeout",
                        "600",
                        "sh",
                        "-c",
                        "trap 'kill $!; exit' TERM; while :; do osmo-bts-virtual -c " + LAB
                                + "/osmo-bts.cfg & wait; sleep 1; done"));
    }

    private static String warning(String english) {
        return "{'category': 'extreme', 'repetitionSeconds': 11, 'area': {'cells': ['gsm:001-01-23-42']}, 'texts': [{'language': 'en', 'text': '"
                + english + "'}, {'language': 'el', 'text': '" + GREEK + "'}]}";
    }

    /** The messages that have been on air since that point in Wireshark's output. */
    private List<String> heardSince(int mark) {
        return air.output()
                .substring(mark)
                .lines()
                .filter(line -> line.matches("\\d+\\|.+"))
                .map(line -> line.replace("\\r", "").replace("\u6536", ""))
                .toList();
    }

    private void awaitOnAir(String... messages) {
        int mark = air.output().length();
        Rest.eventually(() -> assertThat(heardSince(mark)).contains(messages));
    }

    /** What is heard between two broadcasts of another message. All have one period, as OsmoBSC needs. */
    private List<String> aWholePeriod() {
        // After a change the BSC starts its schedule anew, and the BTS still has a few pages.
        awaitOnAir("50|Tick");
        int mark = air.output().length();
        awaitOnAir("50|Tick");
        awaitOnAir("50|Tick");
        return heardSince(mark);
    }

    @Test
    void aRealBscBroadcastsReplacesRestoresAndEndsOurTexts() throws IOException {
        inside("", Jar.java(), "-XX:TieredStopAtLevel=1", "-jar", "cbc.jar", "serve")
                .await("(ready at)");
        air = inside(
                "",
                "tshark",
                "-l",
                "-i",
                "lo",
                "-f",
                "udp port 4729",
                "-Y",
                "gsm_cbs.message_content",
                "-Tfields",
                "-Eseparator=|",
                "-egsm_cbs.message-identifier",
                "-egsm_cbs.message_content");
        air.await("(Capturing on)");
        call("PUT", "/cells", "text/csv", "radio,mcc,mnc,area,cell\nGSM,001,01,23,42\n");
        call(
                "PUT",
                "/peers/bsc",
                "{'protocol': 'cbsp', 'host': '127.0.0.1', 'listen': true, 'repetitionCoding': 'osmocom'}");
        List<Jar.Run> gsm = startBscAndBts();
        String path = "/warnings/"
                + call("POST", "/warnings", warning(ENGLISH)).path("id").asString();
        call(
                "POST",
                "/warnings",
                "{'messageIdentifier': 50, 'repetitionSeconds': 11, 'area': {'wholeNetwork': true}, 'texts': [{'language': 'en', 'text': 'Tick'}]}");

        awaitOnAir("4371|" + ENGLISH, "4384|" + GREEK);
        assertThat(call("GET", path, "").at("/delivery/broadcasting").asInt()).isOne();

        call("PUT", path + "?wait=30", warning("The water is falling."));
        awaitOnAir("4371|The water is falling.");
        assertThat(aWholePeriod()).contains("4384|" + GREEK).doesNotContain("4371|" + ENGLISH);

        gsm.get(0).kill();
        inside("", "osmo-bsc", "-c", LAB + "/osmo-bsc.cfg");
        Rest.eventually(() -> assertThat(gsm.get(1).output()).containsIgnoringCase("shutting down"));
        awaitOnAir("4371|The water is falling.", "4384|" + GREEK);

        assertThat(call("POST", path + "/cancel?wait=30", "{}")
                        .at("/delivery/stopped")
                        .asInt())
                .isOne();
        assertThat(aWholePeriod()).containsOnly("50|Tick");
    }
}
