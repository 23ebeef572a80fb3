package org.cellbroadcast.sbcap;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class VectorsTest {
    static Stream<Vectors.Vector> defined() {
        return Vectors.all("sbcap").stream().filter(vector -> !vector.line().has("decodeOnly"));
    }

    static Stream<Vectors.Vector> beyondTheAsn1() {
        return Vectors.all("sbcap").stream().filter(vector -> vector.line().has("decodeOnly"));
    }

    @ParameterizedTest
    @MethodSource("defined")
    void encodesAndDecodesAsTheOtherCodecDoes(Vectors.Vector vector) throws Exception {
        assertThat(Reception.of(vector.assertEncodedAndDecodedBy(Sbcap.PROTOCOL))
                        .fault())
                .isNull();
    }

    @ParameterizedTest
    @MethodSource("beyondTheAsn1")
    void getsPastWhatItDoesNotKnowAndReturnsTheRest(Vectors.Vector vector) {
        assertThat(vector.assertRestDecodedBy(Sbcap.PROTOCOL)
                        .get("procedureCode")
                        .asInt())
                .isEqualTo(vector.octets().at(1));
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
