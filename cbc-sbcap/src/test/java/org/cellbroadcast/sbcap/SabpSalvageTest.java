package org.cellbroadcast.sbcap;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.cellbroadcast.aper.Pdu;
import org.cellbroadcast.area.CellId;
import org.cellbroadcast.area.TargetSet;
import org.cellbroadcast.cbs.Octets;
import org.cellbroadcast.controller.Dialect;
import org.cellbroadcast.sabp.Sabp;
import org.cellbroadcast.sabp.SabpIes;
import org.cellbroadcast.sabp.SabpMessages;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SabpSalvageTest {
    private static final CellId AREA = CellId.parse("umts:310-410-1-1");

    @Test
    void aRestartWhoseIesAreOutOfOrderIsActedOnAndNoted() {
        Pdu sound = SabpMessages.RESTART
                .builder()
                .set(SabpIes.AREAS, List.of(AREA))
                .set(SabpIes.RECOVERY, "data-lost")
                .build();
        Pdu odd = new Pdu(
                sound.header(),
                sound.type(),
                List.of(sound.ies().get(1), sound.ies().get(0)),
                List.of());

        assertThat(new Sabp().read(odd.encode(), TargetSet.EMPTY))
                .hasExactlyElementsOfTypes(Dialect.Heard.Trouble.class, Dialect.Heard.Restart.class);
    }

    @ParameterizedTest
    @ValueSource(strings = {"00044004deadbeef", "00064003000000"})
    void anUnreadableRestartOrFailureIsALostReport(String hex) {
        assertThat(new Sabp().read(Octets.fromHex(hex), TargetSet.EMPTY)).contains(new Dialect.Heard.LostReport());
    }
}
