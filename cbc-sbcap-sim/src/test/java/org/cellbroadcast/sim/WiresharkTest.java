package org.cellbroadcast.sim;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.cellbroadcast.sim.Ask.flood;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;
import org.cellbroadcast.area.Area;
import org.cellbroadcast.area.Technology;
import org.cellbroadcast.area.TrackingArea;
import org.cellbroadcast.cbs.Octets;
import org.cellbroadcast.sbcap.PlmnOrder;
import org.cellbroadcast.sbcap.SbcapLink;
import org.cellbroadcast.transport.SocketSettings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

/** Wireshark reads the octets that a link has really sent to an MME. */
class WiresharkTest {
    @TempDir
    Path folder;

    private static List<String> values(JsonNode layers, String field) {
        return layers.path(field.startsWith("e212") ? field : "sbc-ap." + field)
                .valueStream()
                .map(JsonNode::asString)
                .toList();
    }

    private List<JsonNode> requestsTo(CoreNode mme) throws Exception {
        return Tools.dissect(mme.received(), folder).stream()
                .filter(pdu -> !values(pdu, "procedureCode").contains("2"))
                .toList();
    }

    @Test
    void readsEachKindOfRequest() throws Exception {
        try (Lab lab = new Lab(Wire.SBCAP, Layout.sample(Lab.PLMN))) {
            lab.remove("north-2");
            UUID warning = lab.send(flood().in(lab.cellIn(lab.riverside)).every(7200));
            lab.network.restart(List.of(lab.cellIn(lab.riverside)));
            lab.flush();
            lab.cancel(warning);
            lab.cancel(lab.send(Ask.of("tsunami").in(Area.WHOLE_NETWORK)));
            lab.desk.stopAll(Area.of(lab.riverside));
            lab.flush();

            List<JsonNode> pdus = requestsTo(lab.node("north-1"));

            assertThat(pdus).flatMap(pdu -> values(pdu, "procedureCode")).containsExactly("0", "0", "1", "0", "1", "1");
            assertThat(Stream.of("Message_Identifier", "e212.ecgi.mcc", "e212.ecgi.mnc", "Extended_Repetition_Period")
                            .flatMap(it -> values(pdus.get(0), it).stream()))
                    .containsExactly("4371", "310", "410", "7200");
            assertThat(values(pdus.get(1), "macroENB_ID")).containsExactly("000640");
            assertThat(Stream.of("value", "emergency_user_alert", "popup")
                            .flatMap(it -> values(pdus.get(3), "WarningType." + it).stream()))
                    .containsExactly("1", "1", "1");
            assertThat(values(pdus.get(5), "Stop_All_Indicator")).hasSize(1);
        }
    }

    @Test
    void readsTheChecksTheOmcIdAndAPlmnInTheOrderOfNas() throws Exception {
        List<Octets> pdus = new ArrayList<>();
        SbcapLink.Options options =
                new SbcapLink.Options(null, PlmnOrder.NAS, Octets.of("omc-1".getBytes(UTF_8)), true);
        try (ScriptedMme mme = new ScriptedMme(SbcapLink.Node.MME, Lab.PATIENT, options, SocketSettings.DEFAULT)) {
            pdus.add(mme.answer(0).encode());
            pdus.add(mme.answer(0).encode());
            mme.link.send(ScriptedMme.write(TrackingArea.of(Technology.LTE, Lab.PLMN, 7)));
            pdus.add(mme.answer(0).encode());
        }
        Tools.dissect(pdus, folder);

        assertThat(Tools.tshark(
                                folder,
                                "pdus.pcap",
                                "-T",
                                "fields",
                                "-E",
                                "separator=/s",
                                "-e",
                                "sbc-ap.Message_Identifier",
                                "-e",
                                "sbc-ap.pLMNidentity",
                                "-e",
                                "sbc-ap.tAC",
                                "-e",
                                "sbc-ap.tAC_5GS",
                                "-e",
                                "sbc-ap.Omc_Id")
                        .lines())
                .containsExactly(
                        "65535 00f110 65534  6f6d632d31",
                        "65535 00f110,00f110 65534 16777214 6f6d632d31",
                        "4371 130014,130014 7,7  6f6d632d31");
    }

    @Test
    void readsEveryCellOfAFragmentedPdu() throws Exception {
        try (Lab lab = new Lab(Wire.SBCAP, new Layout(Lab.PLMN, List.of("north"), 1, 2000))) {
            lab.connect("north-1", Lab.PATIENT, false, 60_000, false);
            lab.send(flood().in(lab.riverside));

            assertThat(requestsTo(lab.node("north-1")))
                    .singleElement()
                    .satisfies(pdu ->
                            assertThat(values(pdu, "cell_ID")).hasSize(6000).doesNotHaveDuplicates());
        }
    }

    @Test
    void readsEachCodingOfText() throws Exception {
        record Sample(String language, String text, String prefix) {}
        List<Sample> samples = List.of(
                new Sample("en", "x".repeat(92) + "€ [a] {b} ~^|\\ @£$¥èéùìòÇØøÅåΔ_ΦΓΛΩΠΨΣΘΞÆæßÉ¤¡ÄÖÑÜ§¿äöñüà", ""),
                new Sample("cs", "Povoden", ""),
                new Sample("cy", "Llifogydd. ".repeat(20), "cy\r"),
                new Sample("fil", "Baha", ""),
                new Sample("yue", "水浸警告".repeat(25), ""),
                // Wireshark shows the two packed letters of this prefix as one character.
                new Sample("el", "Πλημμύρα. ".repeat(10), "\u6536"));
        try (Lab lab = new Lab(Wire.SBCAP, Layout.sample(Lab.PLMN))) {
            samples.forEach(sample -> lab.send(
                    Ask.of("extreme").and(sample.language(), sample.text()).in(lab.riverside)));

            List<JsonNode> pdus = requestsTo(lab.node("north-1"));

            for (int i = 0; i < samples.size(); i++) {
                String prefix = samples.get(i).prefix();
                List<String> pages = values(pdus.get(i), "WarningMessageContents.decoded_page");
                assertThat(pages).allSatisfy(page -> assertThat(page).startsWith(prefix));
                assertThat(pages.stream()
                                .map(page -> page.substring(prefix.length()).replace("\r", ""))
                                .collect(joining()))
                        .isEqualTo(samples.get(i).text());
            }
        }
    }
}
