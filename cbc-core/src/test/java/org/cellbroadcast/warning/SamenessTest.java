package org.cellbroadcast.warning;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.List;
import java.util.Random;
import java.util.UUID;
import org.cellbroadcast.area.Area;
import org.cellbroadcast.area.Cell;
import org.cellbroadcast.area.CellId;
import org.cellbroadcast.area.Coverage;
import org.cellbroadcast.area.Inventory;
import org.cellbroadcast.area.Plmn;
import org.cellbroadcast.area.Position;
import org.cellbroadcast.area.Route;
import org.cellbroadcast.area.Shape;
import org.cellbroadcast.area.Technology;
import org.cellbroadcast.area.TrackingArea;
import org.cellbroadcast.cbs.EncodedText;
import org.cellbroadcast.cbs.Payload;
import org.cellbroadcast.cbs.TextEncoder;
import org.cellbroadcast.cbs.WarningAreaCoordinates;
import org.cellbroadcast.delivery.Broadcast;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Updates a message as the first release coded it: with the prefix {@code no}, and its circle floored. */
class SamenessTest {
    private static final Instant NOW = Instant.parse("2027-01-15T10:00:00Z");
    private static final String TEXT = "Flom – gå opp";
    private static final Position MAST = new Position(60, 10);
    private static final Plmn PLMN = Plmn.parse("242-01");
    private static final Inventory INVENTORY = new Inventory(List.of(new Cell(
            CellId.lte(PLMN, 1),
            new Route(TrackingArea.of(Technology.LTE, PLMN, 1), null),
            new Coverage(MAST, 1000, null, 360, null),
            List.of(),
            null)));

    private final Warning.Occasion occasion = new Warning.Occasion(
            NOW, new Serials(SerialRegister.NONE, new Random(1), NOW), UUID::randomUUID, new Findings());

    private static Proposal proposal(String language, String text, Integer messageClass, int radius, int wait) {
        Draft draft = new Draft(
                Classification.of("presidential"),
                List.of(new Draft.Text(0, language, text, "text", null, null, false)),
                null,
                Area.of(new Shape.Circle(MAST, radius)),
                Timing.DEFAULT,
                new Draft.Options(null, null, null, new Draft.Geofence(wait, null), messageClass, null));
        return Composer.compose(draft, Policy.DEFAULT, INVENTORY, NOW, new Findings())
                .get(0);
    }

    @ParameterizedTest
    @CsvSource({
        "no, '', , 500, 20, true",
        "no-NO, '', , 500, 20, true",
        "nb, '', , 500, 20, false",
        "no, !, , 500, 20, false",
        "no, '', 0, 500, 20, false",
        "no, '', , 600, 20, false",
        "no, '', , 500, 30, false"
    })
    void itKeepsItsOctetsAndSerialUnlessAnotherTextOrGeofenceIsAskedFor(
            String language, String addition, Integer messageClass, int radius, int wait, boolean kept) {
        Proposal today = proposal("no", TEXT, null, 500, 20);
        EncodedText text = new TextEncoder("no", false, false, null).encode(TEXT);
        Payload released = new Payload(
                text.content(), new WarningAreaCoordinates(List.of(new Shape.Circle(MAST, 500)), 20).encode());
        assertThat(today.payload().content()).isNotEqualTo(released.content());
        assertThat(today.payload().coordinates()).isNotEqualTo(released.coordinates());
        Proposal former = new Proposal(
                "text",
                "no",
                text,
                today.identifier(),
                released,
                today.area(),
                today.catchment(),
                null,
                today.scope(),
                null,
                null,
                false);
        Warning before = Warning.issue(List.of(former), Timing.DEFAULT, occasion);
        Proposal next = proposal(language, TEXT + addition, messageClass, radius, wait);

        Broadcast after = before.update(List.of(next), Timing.DEFAULT, occasion)
                .current()
                .get(0)
                .broadcast();

        assertThat(after.payload()).isEqualTo(kept ? released : next.payload());
        assertThat(after.key().equals(before.current().get(0).broadcast().key()))
                .isEqualTo(kept);
    }
}
