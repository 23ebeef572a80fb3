package org.cellbroadcast.peers;

import static org.assertj.core.api.Assertions.assertThat;

import org.cellbroadcast.text.Json;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** How N50 peers are stored, so that a server of format 1 can read them, and when their secret is kept. */
class N50SettingsTest {
    private static final String SET = "'nrf': {'url': 'https://nrf.test/', 'amfRegionId': 'CA', 'amfSetId': '3f8'}";

    private static PeerRequest request(String fields) {
        return Json.MAPPER.readValue(("{'protocol': 'n50', " + fields + "}").replace('\'', '"'), PeerRequest.class);
    }

    private static N50Peer withoutNewerFields(PeerRow row) {
        row.newerSettings = null;
        return (N50Peer) row.settings();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                " | https://nrf.test | " + SET,
                "http://amf.test:80 | http://amf.test:80 | 'tlsBundle': 'core', " + SET,
                "https://amf.test:443 | https://amf.test:443 | 'tlsBundle': 'core', 'oauth': {}, 'requesterPlmn': '001-01', "
                        + SET,
                " | http://amf.test | 'url': 'http://amf.test', 'scpUrl': 'https://scp.test', 'tlsBundle': 'core'"
            })
    void aRowIsWholeAndItsOlderColumnIsAValidAmfByItself(String member, String olderUrl, String fields) {
        PeerSettings settings = request(fields).check("north");
        PeerRow row = new PeerRow("north", settings, member);

        assertThat(row.settings()).isEqualTo(settings);
        assertThat(withoutNewerFields(row).url()).isEqualTo(olderUrl);
    }

    @Test
    void aSetThatTheEarlierServerPointsAtAnotherAmfBecomesThatAmf() {
        PeerRow row =
                new PeerRow("north", request("'tlsBundle': 'core', " + SET).check("north"), "http://amf.test:80");
        row.settings = row.settings.replace("amf.test:80", "other.test");

        assertThat(row.settings())
                .isEqualTo(request("'url': 'http://other.test'").check("north"));
    }

    @Test
    void aNewPeerPingsOnceAMinuteAndAStoredOneAsBefore() {
        PeerRow row = new PeerRow();
        row.name = "north";
        row.settings = "{\"protocol\": \"n50\", \"url\": \"http://amf.test\", \"keepAliveSeconds\": 5.0}";

        assertThat(withoutNewerFields(row).keepAliveSeconds()).isEqualTo(5);
        assertThat(((N50Peer) request("'url': 'http://amf.test'").check("north")).keepAliveSeconds())
                .isEqualTo(60);
    }

    @Test
    void theSecretIsNotKeptForAnNrfThatItWasNeverMeantFor() {
        PeerSettings former =
                request("'oauth': {'clientSecret': 'hush'}, " + SET).check("north");
        String wider = SET.replace("}", ", 'alternateUrls': ['https://other.test']}");

        assertThat(request("'oauth': {}, " + SET).keepingSecretOf(former).check("north"))
                .isEqualTo(former);
        assertThat(request("'oauth': {}, " + wider)
                        .keepingSecretOf(former)
                        .oauth()
                        .clientSecret())
                .isNull();
    }
}
