package org.cellbroadcast.peers;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.cellbroadcast.area.Cell;
import org.cellbroadcast.cbs.MessageKey;
import org.cellbroadcast.cbsp.CbspMessage;
import org.cellbroadcast.cbsp.Element;
import org.cellbroadcast.sim.Layout;
import org.cellbroadcast.sim.Simulator;
import org.cellbroadcast.sim.radio.Handset;
import org.cellbroadcast.sim.radio.OnAir;
import org.cellbroadcast.testing.Rest;
import org.cellbroadcast.testing.ServerTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EveryGenerationTest extends ServerTest {
    private static final String GSM = "'area': {'trackingAreas': ['gsm-la:310-410-1']}";
    private static final String AROUND_THE_FIRST_SITE =
            "'area': {'circles': [{'lat': 52, 'lon': 5, 'radiusMeters': 10}]}";

    @Override
    protected Simulator simulate(Layout sample) {
        return super.simulate(sample.with(Layout.Radio.LTE, Layout.Radio.NR, Layout.Radio.GSM, Layout.Radio.UMTS));
    }

    @Test
    void oneRequestPutsOneIdentifierAndSerialOnGsmUmtsLteAndNr() {
        String warning = send(flood("'area': {'wholeNetwork': true}"));
        awaitCells(warning, "broadcasting", 480);

        Handset traveller = network.radio().handsetOf(FIRST_CELL);
        for (Cell cell : network.layout().cells()) {
            assertThat(network.radio().onAir(cell.id()))
                    .extracting(OnAir::key)
                    .containsExactly(MessageKey.of(4371, serial(rest.get(warning))));
            network.radio().move(traveller, cell.id(), null);
        }
        assertThat(shown()).containsExactly(FLOOD);
        assertThat(rest.call("POST", warning + "/cancel?wait=30", null)
                        .expect(200)
                        .at("/delivery/stopped")
                        .asInt())
                .isEqualTo(480);
    }

    @Test
    void noticesSayWhat2gAnd3gDoDifferently() {
        assertThat(rest.call(
                                "POST",
                                "/warnings/preview",
                                flood(AROUND_THE_FIRST_SITE + ", 'geofence': true, 'repetitionSeconds': 2, "
                                        + saying("x".repeat(400))))
                        .expect(200)
                        .path("notices")
                        .toString())
                .contains("2G and 3G carry no shapes", "raised to 9 s");
    }

    @Test
    void aBscAndAnRncTellTheirCountsAndLoads() {
        int serial = serial(rest.get(send(flood("'area': {'cells': ['gsm:310-410-1-1001', 'umts:310-410-1-1001']}"))));
        CLOCK.pass(130);
        String status = "/status?messageIdentifier=4371&serialNumber=" + serial;

        assertThat(rest.items("/peers/north-2g-1" + status + "&cell=gsm:310-410-1-1001,gsm:310-410-1-1002"))
                .containsExactly(
                        Rest.json("{'cell': 'gsm:310-410-1-1001', 'broadcasts': 3}"),
                        Rest.json("{'cell': 'gsm:310-410-1-1002', 'cause': 'message-reference-not-identified (2)'}"));
        assertThat(rest.items("/peers/north-3g-1" + status))
                .hasSize(60)
                .first()
                .isEqualTo(Rest.json("{'cell': 'umts:310-410-1-1001', 'broadcasts': 3}"));
        assertThat(rest.items("/peers/north-2g-1/load"))
                .hasSize(60)
                .first()
                .isEqualTo(Rest.json("{'cell': 'gsm:310-410-1-1001', 'load': 3, 'backgroundLoad': 0}"));
        assertThat(rest.items("/peers/north-3g-1/load")
                        .get(1)
                        .path("availableBandwidth")
                        .asInt())
                .isEqualTo(20_480);
        assertThat(rest.call("POST", "/peers/north-2g-1/drx", "{'schedulePeriod': 8}")
                        .expect(200)
                        .path("items"))
                .hasSize(60);
        rest.call("POST", "/peers/north-3g-1/drx", "{'schedulePeriod': 8}").expectProblem(422, "name");
        rest.call("GET", "/peers/north-1/load", null).expectProblem(422, "name");
    }

    @Test
    void priorityAndChannelReachTheBscAlsoAfterARestartOfTheServer() {
        String warning = send(flood(GSM + ", 'priority': 'background', 'channel': 'extended'"));
        restart(5);
        rest.call("POST", warning + "/cancel?wait=30", null).expect(200);

        List<CbspMessage> requests = Stream.of("north-2g-1", "north-2g-2")
                .flatMap(name -> network.node(name).received().stream())
                .map(CbspMessage::decode)
                .toList();
        assertThat(requests).flatMap(it -> it.all(Element.CATEGORY)).containsOnly(1);
        assertThat(requests)
                .filteredOn(it -> it.type() == CbspMessage.Type.KILL)
                .flatMap(it -> it.all(Element.CHANNEL))
                .containsOnly(1);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
        repetitionCoding | 'protocol': 'cbsp', 'host': '127.0.0.1', 'repetitionCoding': 'other'
        repetitionCoding | 'protocol': 'sabp', 'host': '127.0.0.1', 'repetitionCoding': 'osmocom'
        reportPort       | 'protocol': 'cbsp', 'host': '127.0.0.1', 'reportPort': 3452
        localAddresses   | 'protocol': 'cbsp', 'host': 'bsc.invalid', 'listen': true
        listen           | 'protocol': 'sbcap', 'host': '127.0.0.1', 'listen': true
        """)
    void faultySettingsAreRefusedByName(String field, String fields) {
        rest.call("PUT", "/peers/node", "{" + fields + "}").expectProblem(422, field);
    }
}
