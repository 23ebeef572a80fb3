package org.cellbroadcast.cbs;

import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/** A target for Jazzer: every decoder of what goes over the air. Only IllegalArgumentException may come out of one. */
public final class AirFuzzer {
    private static final List<Function<Octets, Object>> DECODERS = List.of(
            octets -> GsmPage.join(List.of(GsmPage.decode(octets))).read(),
            octets -> UmtsMessage.decode(octets).content().read(),
            octets -> GeofenceTrigger.decode(UmtsMessage.decode(octets).content()),
            octets -> Content.fromCbData(new DataCodingScheme(0x11), octets).read(),
            octets ->
                    EtwsPrimary.decode(octets, EtwsPrimary.Layout.EUTRAN).type().name(),
            WarningAreaCoordinates::decode);

    private AirFuzzer() {}

    public static List<byte[]> seeds() {
        MessageKey key = MessageKey.of(0x1112, 0x4010);
        return Stream.of(
                        new UmtsMessage(key, TextEncoder.of("cy").encode("ŵ").content()).encode(),
                        GsmPage.of(key, TextEncoder.of("cy").encode("€").content())
                                .get(0)
                                .encode(),
                        Octets.fromHex(
                                "100C1E 2060 C9F49E0B60B C9F49E0CCCC CA86420CCCC C9F49E0B60B 3028 4FD4BFAE1B4 000A0"))
                .map(Octets::toArray)
                .toList();
    }

    public static void fuzzerTestOneInput(byte[] input) {
        decodeAll(input);
    }

    static int decodeAll(byte[] input) {
        return (int) DECODERS.stream()
                .filter(decoder -> accepts(decoder, Octets.of(input)))
                .count();
    }

    private static boolean accepts(Function<Octets, Object> decoder, Octets octets) {
        try {
            return decoder.apply(octets) != null;
        } catch (IllegalArgumentException declared) {
            return false;
        }
    }
}
