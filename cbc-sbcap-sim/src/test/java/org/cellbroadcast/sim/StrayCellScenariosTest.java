package org.cellbroadcast.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.cellbroadcast.sim.Ask.FLOOD;
import static org.cellbroadcast.sim.Ask.flood;

import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.cellbroadcast.area.CellId;
import org.cellbroadcast.sim.radio.Habits;

/** A node that ignores the Warning Area List widens an alert. It is narrowed again, but never at the cost of a wanted cell. */
class StrayCellScenariosTest {
    private static final String NO_RADIO_NODES = "a BSC or RNC answers for the cells that it was given";
    private static final String NOT_READ = "an AMF passes the list on unread, and a BSC or RNC has no radio nodes";

    @OnEveryProtocol(
            except = {Wire.N50, Wire.CBSP, Wire.SABP},
            because = NOT_READ)
    void whatAMemberHasWidenedIsStoppedThroughTheOtherWhichTakesTheNextWarning(Lab lab) {
        lab.network.mme("north-1").setPersonalities(List.of("drops-area-list"), lab.clock);
        CellId cell = lab.cellIn(lab.riverside);

        UUID first = lab.send(flood().in(cell));

        assertThat(lab.carrying(lab.key(first))).containsExactly(cell);
        assertThat(lab.cells(first)).isEqualTo(Map.of("broadcasting", 1L));
        assertThat(lab.pool(first, "north")).isEqualTo("accepted: area-ignored");

        lab.send(flood().saying("Storm").in(cell));

        assertThat(Lab.shownBy(
                        lab.network.radio().handsetOf(lab.cellsOf(lab.riverside).get(1))))
                .containsExactly(FLOOD);
        assertThat(lab.shownIn(lab.riverside)).containsExactly(FLOOD, "Storm");
    }

    @OnEveryProtocol(
            except = {Wire.CBSP, Wire.SABP},
            because = NO_RADIO_NODES)
    void whereStopsAreWidenedTooTheWantedCellStaysOnAirAndTheCancelEndsThemAll(Lab lab) {
        lab.network.radio().setHabits(Habits.IGNORES_AREA_LIST);
        CellId cell = lab.cellIn(lab.riverside);
        UUID warning = lab.desk.send(flood().in(cell));

        assertStaysOnAir(lab, warning, cell);
        assertThat(lab.pool(warning, "north")).isEqualTo("accepted: area-ignored");

        lab.cancel(warning);

        assertThat(lab.carrying(lab.key(warning))).isEmpty();
        assertThat(lab.shownIn(lab.riverside)).containsExactly(FLOOD);
    }

    @OnEveryProtocol(
            except = {Wire.CBSP, Wire.SABP},
            because = NO_RADIO_NODES)
    void aSmallerAreaDoesNotMakeSuchANodeStopAndStartForEver(Lab lab) {
        lab.network.radio().setHabits(Habits.IGNORES_AREA_LIST);
        CellId cell = lab.cellIn(lab.riverside);
        UUID warning = lab.send(flood().in(lab.riverside));

        lab.desk.update(warning, flood().in(cell));

        assertStaysOnAir(lab, warning, cell);
        assertThat(lab.cells(warning)).isEqualTo(Map.of("broadcasting", 1L, "stopping", 29L));
        assertThat(lab.pool(warning, "north")).isEqualTo("stopping: area-ignored");

        lab.network.radio().setHabits(Habits.NONE);
        lab.passAndFlush(600);

        assertThat(lab.carrying(lab.key(warning))).containsExactly(cell);
    }

    /** After a few seconds the cell is on air, and nothing more is sent for minutes. */
    private static void assertStaysOnAir(Lab lab, UUID warning, CellId cell) {
        lab.flush();
        lab.passAndFlush(2);
        lab.passAndFlush(2);
        int orders = lab.orders("north").size();
        for (int minute = 0; minute < 5; minute++) {
            assertThat(lab.onAir(cell)).containsExactly(lab.key(warning));
            lab.passAndFlush(60);
        }
        assertThat(lab.orders("north")).hasSize(orders);
    }
}
