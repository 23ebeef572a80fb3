package org.cellbroadcast.warnings;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.cellbroadcast.area.Area;
import org.cellbroadcast.area.CellId;
import org.cellbroadcast.area.EmergencyArea;
import org.cellbroadcast.area.Position;
import org.cellbroadcast.area.Shape;
import org.cellbroadcast.area.Target;
import org.cellbroadcast.area.TargetSet;
import org.cellbroadcast.area.TrackingArea;
import org.cellbroadcast.area.WholeNetwork;
import org.cellbroadcast.cells.GeoJson;
import org.cellbroadcast.cells.Geocodes;
import org.cellbroadcast.warning.Findings;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** The union of everything that is given; or the whole network, which must be said and must stand alone. */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record AreaRequest(
        @Nullable List<String> cells,
        @Nullable List<String> trackingAreas,
        @Nullable List<Integer> emergencyAreas,

        @io.swagger.v3.oas.annotations.media.Schema(
                implementation = Object.class,
                description = "GeoJSON with polygons")
        @Nullable
        JsonNode geometry,

        @Nullable List<Circle> circles,
        @Nullable List<Geocode> geocodes,
        @Nullable Boolean wholeNetwork) {

    public record Circle(
            @Nullable Double lat,
            @Nullable Double lon,
            @Nullable Double radiusMeters) {
        Shape shape() {
            if (lat == null || lon == null || radiusMeters == null) {
                throw new IllegalArgumentException("a circle needs lat, lon and radiusMeters");
            }
            return new Shape.Circle(new Position(lat, lon), radiusMeters);
        }
    }

    public record Geocode(@Nullable String scheme, @Nullable String value) {
        Area area(Geocodes known, Findings findings) {
            if (scheme == null || value == null) {
                throw new IllegalArgumentException("a geocode needs scheme and value");
            }
            return known.find(scheme, value, findings)
                    .orElseThrow(() -> new IllegalArgumentException(
                            scheme + " " + value + " is not known; import it with PUT /api/v1/geocodes"));
        }
    }

    /** Empty if any part is faulty: the rest alone is not the area that was meant. */
    public Optional<Area> read(String field, Geocodes known, Findings findings) {
        Optional<Area> area = readAwaitingCells(field, known, findings);
        if (area.filter(it -> it.targets().isEmpty() && it.shapes().isEmpty()).isPresent()) {
            findings.problem(field + ".geocodes[0]", "lists no cell that the inventory has");
            return Optional.empty();
        }
        return area;
    }

    /** The area may consist of cells that geocodes list and the inventory lacks. */
    public Optional<Area> readAwaitingCells(String field, Geocodes known, Findings findings) {
        List<Target> targets = new ArrayList<>();
        targets.addAll(each(field + ".cells", cells, CellId::parse, findings));
        targets.addAll(each(field + ".trackingAreas", trackingAreas, TrackingArea::parse, findings));
        targets.addAll(each(field + ".emergencyAreas", emergencyAreas, EmergencyArea::new, findings));
        if (Boolean.TRUE.equals(wholeNetwork)) {
            targets.add(new WholeNetwork());
        }
        List<Shape> shapes = new ArrayList<>(each(field + ".circles", circles, Circle::shape, findings));
        if (geometry != null && !geometry.isNull()) {
            JsonNode json = geometry;
            findings.check(field + ".geometry", () -> GeoJson.polygons(json)).ifPresent(shapes::addAll);
        }
        if (shapes.size() > GeoJson.MAX_SHAPES) {
            findings.problem(field, "has more than " + GeoJson.MAX_SHAPES + " shapes");
        }
        List<TargetSet> awaited = new ArrayList<>();
        for (Area area : each(field + ".geocodes", geocodes, code -> code.area(known, findings), findings)) {
            area.targets().stream().forEach(targets::add);
            shapes.addAll(area.shapes());
            awaited.add(area.awaited());
        }
        return findings.hasProblemWith(field)
                ? Optional.empty()
                : findings.check(field, () -> new Area(TargetSet.of(targets), shapes, TargetSet.unionOf(awaited)));
    }

    static <S, T> List<T> each(String field, @Nullable List<S> items, Function<S, T> reader, Findings findings) {
        List<T> values = new ArrayList<>();
        for (int i = 0; items != null && i < items.size() && !findings.isFull(); i++) {
            S item = items.get(i);
            findings.check(field + "[" + i + "]", () -> reader.apply(item)).ifPresent(values::add);
        }
        return values;
    }
}
