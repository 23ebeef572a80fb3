package org.cellbroadcast.controller;

import static org.assertj.core.api.Assertions.assertThat;

import org.cellbroadcast.controller.ControllerFuzzer.Cbsp;
import org.cellbroadcast.controller.ControllerFuzzer.Sabp;
import org.cellbroadcast.sbcap.Vectors;
import org.junit.jupiter.api.Test;

class ControllerFuzzerTest {
    @Test
    void damageToABscsMessageIsTroubleAndNeverAnException() {
        assertThat(Cbsp.seeds()).allMatch(pdu -> ControllerFuzzer.isSound(Cbsp.DIALECT, pdu));
        assertThat(Vectors.damaged(Cbsp.seeds(), 20_000)
                        .filter(pdu -> ControllerFuzzer.isSound(Cbsp.DIALECT, pdu))
                        .count())
                .isBetween(2_000L, 18_000L);
    }

    @Test
    void damageToAnRncsMessageIsTroubleAndNeverAnException() {
        assertThat(Vectors.damaged(Sabp.seeds(), 30_000)
                        .filter(pdu -> ControllerFuzzer.isSound(Sabp.DIALECT, pdu))
                        .count())
                .isBetween(3_000L, 27_000L);
    }
}
