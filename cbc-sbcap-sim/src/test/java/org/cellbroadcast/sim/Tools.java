package org.cellbroadcast.sim;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import org.cellbroadcast.cbs.Octets;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Programs that check us from outside. Without one a test is skipped, or fails under {@code -Dcbc.strict}. */
final class Tools {
    private Tools() {}

    static void require(String program) {
        boolean installed = Arrays.stream(System.getenv("PATH").split(File.pathSeparator))
                .anyMatch(path -> Files.isExecutable(Path.of(path, program)));
        assumeTrue(
                installed || Boolean.getBoolean("cbc.strict"),
                program + " is not installed; .ci/run names its Debian package");
    }

    static String tshark(Path folder, String capture, String... options) throws IOException, InterruptedException {
        return run(
                folder,
                Stream.concat(Stream.of("tshark", "-r", capture), Stream.of(options))
                        .toArray(String[]::new));
    }

    static String run(Path folder, String... command) throws IOException, InterruptedException {
        require(command[0]);
        Process process = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectError(folder.resolve("errors").toFile())
                .start();
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        assertThat(process.waitFor())
                .as(Files.readString(folder.resolve("errors")))
                .isZero();
        return output;
    }

    /** The layers of each SBc-AP PDU as Wireshark reads them, after making sure that it finds no fault. */
    static List<JsonNode> dissect(List<Octets> pdus, Path folder) throws IOException, InterruptedException {
        Files.write(
                folder.resolve("pdus.txt"),
                pdus.stream()
                        .map(pdu -> "000000 " + HexFormat.ofDelimiter(" ").formatHex(pdu.toArray()))
                        .toList());
        run(folder, "text2pcap", "-q", "-S", "29168,29168,24", "pdus.txt", "pdus.pcap");
        assertThat(run(
                        folder,
                        "tshark",
                        "-r",
                        "pdus.pcap",
                        "-Y",
                        "_ws.malformed || _ws.expert.severity >= warning || !sbcap"))
                .isEmpty();
        List<String> command = new ArrayList<>(List.of("tshark", "-r", "pdus.pcap", "-T", "json"));
        for (String field : List.of(
                "procedureCode",
                "Message_Identifier",
                "cell_ID",
                "WarningMessageContents.decoded_page",
                "WarningType.value",
                "WarningType.emergency_user_alert",
                "WarningType.popup",
                "Extended_Repetition_Period",
                "macroENB_ID",
                "Stop_All_Indicator",
                "Cause")) {
            command.addAll(List.of("-e", "sbc-ap." + field));
        }
        command.addAll(List.of("-e", "e212.ecgi.mcc", "-e", "e212.ecgi.mnc"));
        List<JsonNode> layers = new JsonMapper()
                .readTree(run(folder, command.toArray(String[]::new)))
                .findValues("layers");
        assertThat(layers).hasSameSizeAs(pdus);
        return layers;
    }
}
