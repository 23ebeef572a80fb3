package org.cellbroadcast.n50;

import static org.assertj.core.api.Assertions.assertThat;

import org.cellbroadcast.sbcap.Vectors;
import org.junit.jupiter.api.Test;

class N50FuzzerTest {
    @Test
    void noDamageToAnNgapPduGetsPastTheDeclaredError() {
        assertThat(Vectors.damaged(N50Fuzzer.Ngap.seeds(), 5_000)
                        .peek(N50Fuzzer.Ngap::fuzzerTestOneInput)
                        .filter(pdu -> N50Fuzzer.isActedOn(N50Fuzzer.around(pdu)))
                        .count())
                .isBetween(200L, 4_500L);
    }

    @Test
    void noDamageToANotificationGetsPastTheDeclaredError() {
        assertThat(Vectors.damaged(N50Fuzzer.Notification.seeds(), 5_000)
                        .filter(N50Fuzzer::isActedOn)
                        .count())
                .isBetween(200L, 4_500L);
    }
}
