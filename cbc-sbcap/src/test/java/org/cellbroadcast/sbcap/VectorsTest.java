package org.cellbroadcast.sbcap;

import static org.assertj.core.api.Assertions.assertThat;

import java.security.MessageDigest;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.cellbroadcast.aper.Field;
import org.cellbroadcast.aper.MessageType;
import org.cellbroadcast.aper.Pdu;
import org.cellbroadcast.cbs.Octets;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

class VectorsTest {
    static Stream<Vectors.Vector> defined() {
        return Vectors.all().stream().filter(vector -> !vector.line().has("decodeOnly"));
    }

    static Stream<Vectors.Vector> beyondTheAsn1() {
        return Vectors.all().stream().filter(vector -> vector.line().has("decodeOnly"));
    }

    @ParameterizedTest
    @MethodSource("defined")
    void encodesAndDecodesAsTheOtherCodecDoes(Vectors.Vector vector) throws Exception {
        Octets encoded = Sbcap.PROTOCOL.fromJson(vector.value()).encode();

        if (vector.line().has("hex")) {
            assertThat(encoded).isEqualTo(vector.octets());
        } else {
            assertThat(encoded.length()).isEqualTo(vector.line().get("length").asInt());
            assertThat(Octets.of(MessageDigest.getInstance("SHA-256").digest(encoded.toArray())))
                    .hasToString(vector.line().get("sha256").asString());
        }
        Reception reception = Reception.of(encoded);
        assertThat(reception.fault()).isNull();
        assertThat(Vectors.normal(reception.pdu().toJson()).equals(Vectors.normal(vector.value())))
                .as("the decoded value is the vector's")
                .isTrue();
    }

    @ParameterizedTest
    @MethodSource("defined")
    void ourTablesGiveEachIeThePlaceAndCriticalityThatItHasThere(Vectors.Vector vector) {
        Pdu theirs = Sbcap.PROTOCOL.fromJson(vector.value());
        MessageType.Builder ours = theirs.type().builder();
        Stream.concat(theirs.extensions().stream(), theirs.ies().stream())
                .forEach(field -> copy((Field.Known<?>) field, ours));

        assertThat(ours.build().encode()).isEqualTo(theirs.encode());
    }

    private static <T> void copy(Field.Known<T> field, MessageType.Builder to) {
        to.set(field.ie(), field.value());
    }

    @ParameterizedTest
    @MethodSource("beyondTheAsn1")
    void getsPastWhatItDoesNotKnowAndReturnsTheRest(Vectors.Vector vector) {
        JsonNode decoded = Sbcap.PROTOCOL.decode(vector.octets()).toJson();

        ObjectNode expected = (ObjectNode) vector.value();
        expected.remove("raw");
        for (String dropped : List.of("unknownAdditions", "iE-Extensions")) {
            while (expected.findParent(dropped) != null) {
                expected.findParent(dropped).remove(dropped);
            }
        }
        for (int i = 0; i < expected.path("protocolIEs").size(); i++) {
            ObjectNode ie = (ObjectNode) expected.get("protocolIEs").get(i);
            JsonNode unknown = ie.findValue("unknownAlternative");
            if (unknown != null) {
                JsonNode raw = decoded.get("protocolIEs").get(i).get("raw");
                assertThat(raw.asString()).endsWith(unknown.get("raw").asString());
                ie.retain("id", "criticality").set("raw", raw);
            }
        }
        assertThat(Vectors.normal(decoded)).isEqualTo(Vectors.normal(expected));
    }

    @ParameterizedTest
    @CsvSource({
        // The vector, whether it may be acted on, and the cause of our Error Indication.
        "wrw-rsp-unknown-ie-reject, false,",
        "wrw-rsp-unknown-ie-ignore, true,",
        "wrw-rsp-unknown-ie-notify, true, 17",
        "wrw-rsp-unknown-protocol-extension, true,",
        "wrw-ind-unknown-ie-extensions, true,",
        "restart-unknown-enb-alternative, false, 16",
        "unknown-procedure, false, 16"
    })
    void criticalityDecidesWhatFollows(String name, boolean usable, Integer cause) {
        Reception reception = Reception.of(Vectors.named(name).octets());

        assertThat(reception.usable().isPresent()).isEqualTo(usable);
        assertThat(Optional.ofNullable(reception.fault())
                        .filter(Reception.Fault::reportable)
                        .map(fault -> fault.cause().value()))
                .isEqualTo(Optional.ofNullable(cause));
    }
}
