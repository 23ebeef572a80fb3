package org.cellbroadcast.warnings.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import org.cellbroadcast.area.Area;
import org.cellbroadcast.area.CellId;
import org.cellbroadcast.area.Footprint;
import org.cellbroadcast.area.Plmn;
import org.cellbroadcast.area.Position;
import org.cellbroadcast.area.Route;
import org.cellbroadcast.area.Shape;
import org.cellbroadcast.area.Target;
import org.cellbroadcast.area.TargetSet;
import org.cellbroadcast.area.Technology;
import org.cellbroadcast.area.TrackingArea;
import org.cellbroadcast.area.WholeNetwork;
import org.cellbroadcast.cbs.Octets;
import org.cellbroadcast.delivery.Delivery;
import org.cellbroadcast.delivery.DeliveryState;
import org.cellbroadcast.delivery.Extent;
import org.cellbroadcast.delivery.Status;
import org.cellbroadcast.warning.Catchment;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The hex is what format 1 wrote. It must stay readable for ever. */
class StoredFormTest {
    private static final Plmn PLMN = Plmn.parse("310-410");
    private static final CellId FIRST = CellId.lte(PLMN, 25_601);
    private static final CellId SECOND = CellId.lte(PLMN, 25_857);

    private static final String ZERO = "00".repeat(8);
    private static final String TWO = "40" + "00".repeat(7);
    private static final String POINTS = "00000004" + ZERO + ZERO + ZERO + TWO + TWO + ZERO + ZERO + ZERO;

    static final String EXTENT = """
                01 00000002
                0c9b1fe000000001 0005 6e6f727468 00000002 81c8818080fcc7cd04 8002
                0000000000000000 0000 00000001 808080808080808018
                00000001 81c8818080fcc7cd04
                00000001 0004 73c3bc64""";
    static final String CATCHMENT = "01 00000001 00000000 00000002 01 00000001" + TWO + ZERO + TWO
            + "00" + POINTS + "00000001" + POINTS
            + "00000001 00000001 81c8818080fcc7cd04 00000000 00000001 0001 61";
    static final String DELIVERY = """
                01 00000005 01 00 01 00000000
                00000001 0005 6e6f727468 0000
                00000001 0007 53544f50504544 0001 78 000000006b000000 00000003 00000001 81c8818080fcc7cd04""";

    @Test
    void anExtentOfFormat1() {
        Route north = new Route(TrackingArea.of(Technology.LTE, PLMN, 1), "north");
        Extent extent = new Extent(
                Footprint.of(
                        TargetSet.of(FIRST, SECOND, new WholeNetwork()), key -> Target.isCell(key) ? north : Route.ANY),
                TargetSet.of(SECOND, new WholeNetwork()),
                Set.of("süd"));

        assertThat(StoredForm.extent(StoredForm.of(extent))).isEqualTo(extent);
        assertThat(StoredForm.extent(Octets.fromHex(EXTENT).toArray())).isEqualTo(extent);
    }

    @Test
    void aCatchmentOfFormat1() {
        List<Position> ring = List.of(new Position(0, 0), new Position(0, 2), new Position(2, 0), new Position(0, 0));
        Catchment catchment = new Catchment(
                List.of(Area.of(new Shape.Circle(new Position(2, 0), 2), new Shape.Polygon(ring, List.of(ring)))),
                List.of(Area.of(FIRST)),
                Set.of("a"));

        assertThat(StoredForm.catchment(StoredForm.of(catchment))).isEqualTo(catchment);
        assertThat(StoredForm.catchment(Octets.fromHex(CATCHMENT).toArray())).isEqualTo(catchment);
    }

    @ParameterizedTest
    @ValueSource(strings = {"00000001 818080808080808018", "00000001 ffffffffffffffffff01", "00000002 05 00"})
    void aDamagedKeyIsRefusedAndNeverReadAsTheWholeNetwork(String set) {
        byte[] stored = Octets.fromHex("01 00000001" + ZERO + "0000" + set + "00000000 00000000")
                .toArray();

        assertThatIllegalStateException()
                .isThrownBy(() -> StoredForm.extent(stored))
                .withMessageContaining("damaged: a set holds the key");
    }

    @Test
    void aDamagedSizeIsRefusedBeforeAnyMemoryIsTaken() {
        byte[] huge = Octets.fromHex("01 00000000 7ffffff0 01").toArray();

        assertThatIllegalStateException()
                .isThrownBy(() -> StoredForm.extent(huge))
                .withMessageContaining("damaged: a set cannot have 2147483632 members");
        assertThatIllegalStateException()
                .isThrownBy(() -> StoredForm.extent(new byte[0]))
                .withMessageContaining("damaged");
    }

    @Test
    void aDeliveryOfFormat1() {
        Status status = new Status(DeliveryState.STOPPED, "x", Instant.ofEpochSecond(0x6B00_0000), 3);
        Delivery delivery = new Delivery(
                new UUID(1, 2),
                5,
                true,
                false,
                true,
                TargetSet.EMPTY,
                List.of(new Delivery.InPool("north", null, Map.of(status, TargetSet.of(FIRST)))));

        assertThat(StoredForm.delivery(delivery.broadcast(), StoredForm.of(delivery)))
                .isEqualTo(delivery);
        assertThat(StoredForm.delivery(
                        delivery.broadcast(), Octets.fromHex(DELIVERY).toArray()))
                .isEqualTo(delivery);
    }
}
