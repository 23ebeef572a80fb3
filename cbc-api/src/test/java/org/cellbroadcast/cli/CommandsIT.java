package org.cellbroadcast.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.cellbroadcast.testing.Folders;
import org.cellbroadcast.testing.Jar;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.json.JsonMapper;

class CommandsIT {
    private Jar jar;

    @BeforeEach
    void copyJar(@TempDir(factory = Folders.class) Path folder) throws IOException {
        jar = new Jar(folder);
    }

    @AfterEach
    void stop() {
        jar.close();
    }

    @Test
    @Tag("system")
    void theDemoShowsAWarningAndThenServesTheReadmesCurlAndEveryClientCommand() throws IOException {
        Jar.Run demo = jar.demo();
        String handset = demo.await("handsets are at (\\S+)\\s");
        assertThat(demo.output())
                .contains(
                        "240 of 240 cells confirmed",
                        "MI 4371 SN",
                        "MI 4384 SN",
                        "Move to high ground",
                        "höheres Gelände");

        Matcher curl = Pattern.compile("(?s)```sh\n(curl .*?)```").matcher(Files.readString(Path.of("../README.md")));
        assertThat(curl.find()).isTrue();
        String id =
                jar.start("", List.of("sh", "-c", curl.group(1))).await("\"id\":\"([^\"]+)\".*\"state\":\"active\"");

        Files.writeString(
                jar.folder.resolve("new.json"),
                Files.readString(Path.of("../examples/flood.json")).replace("now.", "at once."),
                StandardCharsets.UTF_16);
        assertThat(jar.cbc("update", id, "new.json", "--if-match", "7").expect(1))
                .contains("412", "version 1");
        assertThat(jar.cbc("update", "--wait", id, "new.json").expect(0))
                .contains("version 2", "at once.", "Pool north: accepted");
        assertThat(jar.start("", List.of("curl", "-sS", handset)).expect(0)).contains("high ground at once.");
        assertThat(jar.cbc("cancel", id, "--wait", "10").expect(0)).contains("cancelled", "30 stopped");
        assertThat(jar.cbc("show", id, "--cells").expect(0)).containsPattern("lte:001-01-25601 +stopped");
        assertThat(new JsonMapper().readTree(jar.cbc("list", "--json").expect(0)))
                .hasSize(2);
        assertThat(jar.piped("{}", "send", "-").expect(1)).contains("422", "area: missing");

        assertThat(jar.piped("radio,mcc,mnc,area,cell\nLTE,001,01,9,1\n", "cells", "import", "-", "--merge")
                        .expect(0))
                .contains("241 cells; 1 added");
        assertThat(jar.piped(
                                "code,town,cell\nA,Ely,lte:001-01-1\n",
                                "geocodes",
                                "import",
                                "parish",
                                "-",
                                "--name-property=town")
                        .expect(0))
                .contains("1 geocodes, 0 skipped; codes from code, names from town");
        assertThat(jar.cbc("geocodes").expect(0)).containsPattern("PARISH +1");
        String ghost = "{\"category\": \"tsunami\", \"area\": {\"cells\": [\"lte:001-01-1\"]}}";
        assertThat(jar.piped(ghost, "send", "--wait", "-").expect(4)).contains("1 failed", "tracking-area-not-valid");
        assertThat(jar.cbc("peers").expect(0)).containsPattern("south-2 +south .* up");

        String alert = Files.readString(Path.of("../examples/flood.xml"))
                .replace(
                        "2027-01-15T10:00:00-00:00", Clock.systemUTC().instant().toString());
        assertThat(jar.piped(alert, "send", "--wait", "-").expect(0))
                .contains("MI 4372", "MI 4385", "Pool north: accepted");

        demo.process().destroy();
        demo.process().onExit().join();
        assertThat(jar.cbc("list").expect(3)).contains("no server answers");
    }

    @Test
    @Tag("system")
    void theDemoRunsOnceInANetworkWithAThreeDigitMnc() throws IOException {
        jar.environment.put("SPRING_DATASOURCE_URL", "jdbc:postgresql://127.0.0.1:1/production");

        assertThat(jar.cbc("demo", "--once", "--plmn", "310-410").expect(0))
                .contains("240 of 240", "lte:310-410-25601", "Flood warning");
    }

    @Test
    @Tag("system")
    void whatIsEncodedDecodesOffline() throws IOException {
        String message = "{\"messageIdentifier\": 4353, \"serialNumber\": 28688, \"language\": \"cy\", \"text\": \""
                + "Dŵr. ".repeat(10) + "\"}";
        for (String kind : List.of("gsm", "umts", "cb-data")) {
            String hex = jar.piped(message, "encode", kind).expect(0);
            assertThat(new JsonMapper()
                            .readTree(jar.piped(hex, "decode", kind, "--dcs", "0x11")
                                    .expect(0))
                            .path("text")
                            .asString())
                    .isEqualTo("Dŵr. ".repeat(10));
        }
        assertThat(jar.piped(message, "encode", "etws", "--layout", "eutran").expect(0))
                .startsWith("110170100380");
        assertThat(jar.piped("7010 1101 0380", "decode", "etws").expect(0)).contains("tsunami", "4353");
        String pdu = "0000001b000004000500021112000b00024010000a00020000000700020001";
        assertThat(jar.piped(jar.piped(pdu, "decode", "sbcap").expect(0), "encode", "sbcap")
                        .expect(0))
                .isEqualToIgnoringNewLines(pdu);
        assertThat(jar.piped("0000", "decode", "sbcap").expect(1))
                .isEqualToIgnoringNewLines("cbc: the octets end too early");
    }

    @Test
    void theSimulatorsOwnJarTakesFaultsOverHttp() throws IOException {
        String simulator =
                Path.of("../cbc-sbcap-sim/target/cbc-sim.jar").toAbsolutePath().toString();
        String url = jar.start("", List.of(Jar.java(), "-jar", simulator, "--port", "0", "--mme-port", "0"))
                .await("at (http\\S+)\\s");

        assertThat(curl(url + "/peers"))
                .contains("\"north-1\":{\"protocol\":\"sbcap\",\"transport\":\"tcp\"")
                .endsWith("200");
        assertThat(curl("-X", "PUT", "-d", "{\"refuse\": 10, \"times\": 1}", url + "/mmes/north-1/fault"))
                .isEqualTo("204");
        assertThat(curl("-X", "PUT", "-d", "{\"refuse\": 0}", url + "/mmes/north-1/fault"))
                .contains("1 to 255")
                .endsWith("400");
        assertThat(curl("-X", "POST", url + "/cells/lte:001-01-25601/restart")).isEqualTo("204");
        assertThat(curl(url + "/air?cell=lte:001-01-1")).contains("no cell").endsWith("400");
    }

    private String curl(String... arguments) throws IOException {
        return jar.start(
                        "",
                        Stream.concat(Stream.of("curl", "-sS", "-w", "%{http_code}"), Arrays.stream(arguments))
                                .toList())
                .expect(0);
    }
}
