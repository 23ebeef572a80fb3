package org.cellbroadcast.testing;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.cellbroadcast.area.CellId;
import org.cellbroadcast.area.Position;
import org.cellbroadcast.cbs.Content;
import org.cellbroadcast.sim.Layout;
import org.cellbroadcast.sim.Simulator;
import org.cellbroadcast.sim.radio.Handset;
import org.junit.jupiter.api.BeforeEach;

/** Tests on four towns at 50 N and 10.0, 10.2, 10.4 and 10.6 E. Each is a tracking area with one site of three cells. */
public abstract class TownsTest extends ServerTest {
    protected static final int TOWNS = 4;

    @Override
    protected Simulator simulate(Layout sample) {
        return super.simulate(new Layout(sample.plmn(), sample.pools(), 2, 1));
    }

    @BeforeEach
    void placeTowns() {
        importTowns(1, 2, 3, 4);
        for (int town = 1; town <= TOWNS; town++) {
            network.radio()
                    .move(network.radio().handsetOf(cellIn(town)), cellIn(town), new Position(50, longitudeOf(town)));
        }
    }

    /** Makes the inventory hold just these. */
    protected static void importTowns(int... towns) {
        StringBuilder csv = new StringBuilder("radio,mcc,mnc,area,cell,pool,lat,lon,range\n");
        for (int town : towns) {
            for (int sector = 0; sector < 3; sector++) {
                csv.append("LTE,310,410,%s,%s,%s,50,%s,1000\n"
                        .formatted(
                                town,
                                cellIn(town).number() + sector,
                                town <= 2 ? "north" : "south",
                                longitudeOf(town)));
            }
        }
        rest.putCells("?force=true", csv.toString()).expect(200);
    }

    protected static double longitudeOf(int town) {
        return (98 + 2 * town) / 10.0;
    }

    /** The first cell of a town, from 1 on. */
    protected static CellId cellIn(int town) {
        return CellId.parse("lte:310-410-" + ((99 + town) << 8 | 1));
    }

    /** The texts that each town broadcasts, in alphabetical order and joined by " + ". */
    protected List<String> onAir() {
        return IntStream.rangeClosed(1, TOWNS)
                .mapToObj(town -> network.radio().onAir(cellIn(town)).stream()
                        .map(it -> Content.fromCbData(
                                        it.transmission().coding(),
                                        it.transmission().cbData())
                                .read()
                                .orElseThrow()
                                .text())
                        .sorted()
                        .collect(joining(" + ")))
                .toList();
    }

    protected void awaitOnAir(String... texts) {
        Rest.eventually(() -> assertThat(onAir()).containsExactly(texts));
    }

    protected List<String> shownIn(int town) {
        return network.radio().handsetOf(cellIn(town)).shown().stream()
                .map(Handset.Alert::text)
                .toList();
    }
}
