package org.cellbroadcast.ecbe;

import static org.assertj.core.api.Assertions.assertThat;

import org.cellbroadcast.cbs.Cadence;
import org.cellbroadcast.cbs.EtwsFlags;
import org.cellbroadcast.testing.Rest;
import org.cellbroadcast.testing.ServerTest;
import org.cellbroadcast.warnings.WarningRequest;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EcbeTest extends ServerTest {
    private static final String TEXT =
            "'payload_decoded': {'character_set': 'gsm', 'language': 'en', 'data_utf8': 'Storm'}";

    @BeforeEach
    void nameTheKey() {
        rest.call(
                "POST",
                "/keys",
                "{'name': 'ecbe', 'role': 'sender', 'wholeNetwork': true, 'messageIdentifiers': [50, 51, 52, 53, 998, 4353]}");
    }

    private static Rest.Answer call(String method, String path, String body, String... headers) {

        return new Rest("http://127.0.0.1:" + beans(EcbeServer.class).get(0).port(), null)
                .call(method, "/api/ecbe/v1/message" + path, body, headers);
    }

    private static String message(int identifier, String serial, String payload) {
        return "{'cbe_name': 'script', 'category': 'normal', 'repetition_period': 5, 'num_of_bcast': 999, 'scope': {'scope_plmn': {}}, 'smscb_message': {'message_id': "
                + identifier + ", 'serial_nr': {" + serial + "}, 'payload': {" + payload + "}}}";
    }

    private static int post(int identifier, int serial, String payload) {
        return call("POST", "", message(identifier, "'serial_nr_encoded': " + serial, payload))
                .status();
    }

    @Test
    void aMessageGoesOutUnderTheCallersSerialAndIsDeletedByItsIdentifier() {
        String serial = "'serial_nr_decoded': {'geo_scope': 'plmn_wide', 'msg_code': 768, 'update_nr': 1}";

        assertThat(call("POST", "", message(50, serial, TEXT)).status()).isEqualTo(201);
        assertThat(serialsOnAir()).containsExactly(0x7001);
        assertThat(shown()).containsExactly("Storm");
        assertThat(post(50, 0x4020, TEXT)).isEqualTo(409);

        assertThat(call("DELETE", "/50", null).status()).isEqualTo(200);
        assertThat(serialsOnAir()).isEmpty();
        assertThat(call("DELETE", "/50", null).status()).isEqualTo(404);
        assertThat(rest.items("/audit?action=ecbe.create").toString()).contains("\"ecbe\"");
    }

    @Test
    void aDeleteOfAnUnknownMessageIsAudited() {
        assertThat(call("DELETE", "/49", null).status()).isEqualTo(404);

        assertThat(rest.items("/audit?action=request.refused&actor=ecbe").get(0).path("detail"))
                .isEqualTo(Rest.json(
                        "{'method': 'DELETE', 'path': '/api/ecbe/v1/message/49', 'reason': 'Unknown message ID'}"));
    }

    @Test
    void aBodyOver64KibIs413() {
        assertThat(call("POST", "", " ".repeat(1 << 20)).status()).isEqualTo(413);
    }

    @Test
    void aSerialThatHandsetsRememberIsTakenAgainOnlyForTheSameText() {
        assertThat(post(51, 0x4010, TEXT)).isEqualTo(201);
        call("DELETE", "/51", null);

        assertThat(post(51, 0x4010, TEXT.replace("Storm", "Hail"))).isEqualTo(409);
        Rest.eventually(() -> assertThat(post(51, 0x4010, TEXT)).isEqualTo(201));
    }

    @Test
    void encodedPagesAndAnEtwsPrimaryNotificationAreShown() {
        assertThat(post(52, 0x4010, "'payload_encoded': {'dcs': 72, 'pages': ['00480069', '0021']}"))
                .isEqualTo(201);
        assertThat(
                        post(
                                4353,
                                0x4010,
                                "'payload_etws': {'warning_type': {'warning_type_decoded': 'tsunami'}, 'emergency_user_alert': true}"))
                .isEqualTo(201);

        assertThat(shown()).containsExactly("Hi!", "tsunami");
        assertThat(network.radio().handsetOf(FIRST_CELL).shown().get(1).flags()).isEqualTo(new EtwsFlags(true, false));
    }

    @ParameterizedTest
    @CsvSource({"1, 6", "2, 999", "5, 999", "30, 1"})
    void aBscIsGivenTheCallersOwnCount(int period, int count) {
        WarningRequest request = EcbeMessage.read(
                Rest.json(message(50, "'serial_nr_encoded': 1", TEXT)
                        .replace("': 5,", "': " + period + ",")
                        .replace("999", "" + count)),
                CLOCK.instant());

        assertThat(Cadence.forGsm(request.repetitionSeconds(), request.numberOfBroadcasts(), 1)
                        .count())
                .isEqualTo(count);
    }

    @Test
    void anEtwsMessageLastsForItsWarningPeriodWhateverItsCount() {
        String json = message(
                        4353, "'serial_nr_encoded': 1", "'payload_etws': {'warning_type': {'warning_type_encoded': 1}}")
                .replace("999", "1, 'warning_period_sec': 600");

        assertThat(EcbeMessage.read(Rest.json(json), CLOCK.instant()))
                .extracting(WarningRequest::numberOfBroadcasts, WarningRequest::expiresAt)
                .containsExactly(null, CLOCK.instant().plusSeconds(600).toString());
    }

    @Test
    void itActsUnderTheLimitsAndApprovalsOfItsKey() {
        assertThat(post(4370, 0x4010, TEXT)).isEqualTo(403);
        assertThat(post(998, 0x4010, TEXT)).isEqualTo(202);
        assertThat(call("POST", "", message(53, "'serial_nr_encoded': 1", TEXT), "Origin", "http://127.0.0.1")
                        .status())
                .isEqualTo(403);

        assertThat(serialsOnAir()).isEmpty();
        assertThat(rest.items("/approvals"))
                .singleElement()
                .satisfies(it -> assertThat(it.path("owner").asString()).isEqualTo("ecbe"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
        'scope_plmn': {}       | 'scope_cell': {}          | scope
        'repetition_period': 5 | 'repetition_period': 4096 | repetition_period
        'gsm'                  | 'latin'                   | character_set
        payload_decoded        | payload                   | payload_etws
        """)
    void aFaultyMessageIs400AndNamesTheMember(String sound, String faulty, String named) {
        Rest.Answer answer =
                call("POST", "", message(53, "'serial_nr_encoded': 1", TEXT).replace(sound, faulty));

        assertThat(answer.status()).isEqualTo(400);
        assertThat(answer.text()).contains(named);
    }
}
