package org.cellbroadcast.cbs;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.cellbroadcast.area.Position;
import org.cellbroadcast.area.Shape;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Expected octets are laid out by hand from TS 23.041 9.4 and ATIS-0700041 as Android parses it. */
class AirFormatsTest {
    private static final MessageKey KEY = MessageKey.of(0x1112, 0x4010);
    private static final Content CONTENT =
            Content.ofData(new DataCodingScheme(0x44), Octets.fromHex("ab".repeat(82) + "cd"));

    @ParameterizedTest
    @CsvSource({"CELL_IMMEDIATE, 15A9", "PLMN, 55A9", "AREA, 95A9", "CELL, D5A9"})
    void aSerialNumberIsScopeCodeAndUpdate(GeographicalScope scope, String hex) {
        SerialNumber serial = new SerialNumber(Integer.parseInt(hex, 16));

        assertThat(SerialNumber.of(scope, 346, 9)).isEqualTo(serial);
        assertThat(List.of(serial.scope(), serial.messageCode(), serial.updateNumber()))
                .containsExactly(scope, 346, 9);
    }

    @Test
    void gsmPutsTheSerialNumberFirstAndUmtsTheIdentifier() {
        assertThat(GsmPage.of(KEY, CONTENT))
                .map(GsmPage::encode)
                .containsExactly(
                        Octets.fromHex("4010 1112 44 12" + "ab".repeat(82)),
                        Octets.fromHex("4010 1112 44 22 cd" + "00".repeat(81)));
        assertThat(new UmtsMessage(KEY, CONTENT).encode())
                .isEqualTo(Octets.fromHex("01 1112 4010 44 02" + "ab".repeat(82) + "52 cd" + "00".repeat(81) + "01"));
    }

    @ParameterizedTest
    @CsvSource({
        "4352, 7000, 0180",
        "4353, 7000, 0380",
        "4354, 6000, 0500",
        "4355, 5000, 0680",
        "4356, 4000, 0800",
        "4413, 7000, 0180",
        "4422, 7000, 0780"
    })
    void thePrimaryNotificationFollowsFromIdentifierAndFlagsInBothLayouts(int identifier, String serial, String type) {
        MessageKey key = MessageKey.of(identifier, Integer.parseInt(serial, 16));
        EtwsPrimary primary = new EtwsPrimary(key, WarningType.of(key).orElseThrow());
        String rest = type + "00".repeat(50);

        Map.of(
                        EtwsPrimary.Layout.GSM,
                        serial + "%04x".formatted(identifier) + rest,
                        EtwsPrimary.Layout.EUTRAN,
                        "%04x".formatted(identifier) + serial + rest)
                .forEach((layout, hex) -> {
                    assertThat(primary.encode(layout)).hasToString(hex);
                    assertThat(EtwsPrimary.decode(Octets.fromHex(hex), layout)).isEqualTo(primary);
                });
    }

    @Test
    void coordinates() {
        Shape polygon = new Shape.Polygon(
                List.of(new Position(52, 4), new Position(52, 4.5), new Position(52.4, 4.5), new Position(52, 4)));
        Shape circle = new Shape.Circle(new Position(-33.8688, 151.2093), 2500);

        assertThat(new WarningAreaCoordinates(List.of(polygon, circle), 30).encode())
                .isEqualTo(Octets.fromHex(
                        "100C1E 2060 C9F49E0B60B C9F49E0CCCC CA86420CCCC C9F49E0B60B 3028 4FD4BFAE1B4 000A0"));
    }

    @Test
    void polygonsOfEveryLengthComeBack() {
        for (int points = 4; points <= 185; points++) {
            int corners = points - 1;
            List<Position> ring = IntStream.range(0, points)
                    .mapToObj(i -> new Position(
                            Math.sin(2 * Math.PI * (i % corners) / corners),
                            Math.cos(2 * Math.PI * (i % corners) / corners)))
                    .toList();
            Octets octets = new WarningAreaCoordinates(List.of(new Shape.Polygon(ring)), 255).encode();

            assertThat(octets.length()).isEqualTo(3 + 2 + (44 * points + 7) / 8);
            assertThat(WarningAreaCoordinates.decode(octets).encode()).isEqualTo(octets);
        }
    }

    @Test
    void aTrigger() {
        GeofenceTrigger trigger = new GeofenceTrigger(List.of(KEY, MessageKey.of(0x1113, 0x4020)));

        assertThat(trigger.encode().toCbData())
                .isEqualTo(Octets.fromHex("01 1140 1112 4010 1113 4020" + "00".repeat(72) + "0A"));
        assertThat(GeofenceTrigger.decode(trigger.encode())).isEqualTo(trigger);
    }

    @Test
    void damagedOctetsRaiseOnlyTheDeclaredError() {
        Random random = new Random(23_041);
        List<byte[]> samples = AirFuzzer.seeds();
        int read = 0;
        for (int i = 0; i < 20_000; i++) {
            byte[] octets = samples.get(i % samples.size()).clone();
            octets[random.nextInt(8)] = (byte) random.nextInt();
            octets[octets.length - 1] = (byte) random.nextInt(90);
            read += AirFuzzer.decodeAll(
                    random.nextInt(8) == 0 ? Arrays.copyOf(octets, random.nextInt(octets.length)) : octets);
        }
        assertThat(read).as("decodings that succeeded").isGreaterThan(10_000);
    }
}
