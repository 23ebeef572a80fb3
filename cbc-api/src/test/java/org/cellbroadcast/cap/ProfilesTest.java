package org.cellbroadcast.cap;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.cellbroadcast.testing.Cap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Which profile reads a message, and what the national ones make of it. */
class ProfilesTest extends SenderTest {
    @Test
    void anLuAlertTestGoesOutAsATestWhereverItsLevelStands() {
        Cap channels = file("lu-channels");
        Cap levelInAnotherBlock = new Cap(
                channels.xml().replaceFirst("<parameter>.*ALERT_LVL_2.*", "").replace("ALERT_LVL_2", "TEST"));

        assertThat(Stream.of(
                        file("lu-test"),
                        levelInAnotherBlock,
                        file("lu-test").replace("1.2:profile:cap-lu:1.0\"", "1.2\""),
                        file("lu-test").replace(">TEST<", ">D<")))
                .map(it -> messages(it, ""))
                .containsExactly(
                        "4398 Monthly check",
                        "4398 Storm. Stay in.",
                        "4398 Monthly check",
                        "refused: the profile has no class for its event, severity, urgency, certainty and parameters");
    }

    @Test
    void ofItsChannelsOnlyCellBroadcastGoesOutUnlessTheCallerNamesAnotherProfile() {
        assertThat(messages(file("lu-channels"), "?profile=generic"))
                .isEqualTo("4376 Storm. Stay in. | 4376 Storm. Tap for the map.");
        assertThat(messages(file("lu-channels"), "")).isEqualTo("4371 Storm. Stay in.");
        assertThat(outcomes("", file("lu-test").replace("Cell-Broadcast", "SMS"), file("lu-channels")))
                .containsExactly("ignored", "sent");
        awaitOnAir("Storm. Stay in.", "", "", "");
    }

    @ParameterizedTest
    @CsvSource({
        "wea-1-alert, IPAWSv1.0, 4376 Flood. Go uphill now.",
        "wea-1-alert, other, 4376 Flood",
        "threat-area, profile:CAP-CP:0.4, 4370 Tornado. Go to the cellar."
    })
    void aCodeNamesAProfile(String name, String code, String expected) {
        assertThat(messages(file(name).replace("</scope>", "</scope><code>x</code><code>" + code + "</code>"), ""))
                .isEqualTo(expected);
    }

    @Test
    void anOperatorsOwnStandardProfileIsNotPassedOver(@TempDir Path folder) throws IOException {
        Files.writeString(folder.resolve("ours.yaml"), "text: [[headline]]\nclasses: [{category: public-safety}]\n");
        Alert luAlert = Alert.of(Xml.parse(file("lu-test").xml().getBytes(UTF_8), null));

        assertThat(new Profiles(new CapSettings("ours", folder.toString(), null, "cbc")).choose(null, luAlert))
                .isEqualTo("ours");
        assertThat(new Profiles(new CapSettings("uk", folder.toString(), null, "cbc")).choose(null, luAlert))
                .isEqualTo("lu-alert");
    }

    @Test
    void aWeaSenderCanSwitchTheGeofenceOff() {
        Cap alert = file("wea-1-alert");

        assertThat(Stream.of(alert, alert.parameter("DBGFBYPASS", "FALSE"), alert.parameter("DBGFBYPASS", "true")))
                .map(it -> preview(it, "?profile=wea").at("/messages/0").has("geofence"))
                .containsExactly(true, true, false);
    }
}
