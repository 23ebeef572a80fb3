package org.cellbroadcast.sbcap;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Stream;
import org.cellbroadcast.ngap.Ngap;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class NgapVectorsTest {
    static Stream<Vectors.Vector> defined() {
        return Vectors.all("ngap").stream().filter(vector -> !vector.line().has("decodeOnly"));
    }

    static Stream<Vectors.Vector> beyondTheAsn1() {
        return Vectors.all("ngap").stream().filter(vector -> vector.line().has("decodeOnly"));
    }

    @ParameterizedTest
    @MethodSource("defined")
    void encodesAndDecodesAsTheOtherCodecDoes(Vectors.Vector vector) throws Exception {
        assertThat(Ngap.read(vector.assertEncodedAndDecodedBy(Ngap.PROTOCOL))
                        .type()
                        .name())
                .isEqualTo(vector.value().get("message").asString());
    }

    @ParameterizedTest
    @MethodSource("beyondTheAsn1")
    void getsPastWhatItDoesNotKnowAndActsUnlessThatIsCritical(Vectors.Vector vector) {
        boolean critical = vector.assertRestDecodedBy(Ngap.PROTOCOL)
                .get("protocolIEs")
                .valueStream()
                .anyMatch(
                        ie -> ie.has("raw") && ie.get("criticality").asString().equals("reject"));

        assertThat(org.assertj.core.api.Assertions.catchThrowable(() -> Ngap.read(vector.octets())) != null)
                .isEqualTo(critical);
    }
}
