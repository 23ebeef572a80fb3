package org.cellbroadcast.cells;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.cellbroadcast.area.Cell;
import org.cellbroadcast.area.CellId;
import org.cellbroadcast.area.Coverage;
import org.cellbroadcast.area.EmergencyArea;
import org.cellbroadcast.area.Outline;
import org.cellbroadcast.area.TrackingArea;
import org.jspecify.annotations.Nullable;

@JsonInclude(JsonInclude.Include.NON_NULL)
record CellView(
        String cell,
        @Nullable String trackingArea,
        @Nullable String pool,
        @Nullable Double lat,
        @Nullable Double lon,
        @Nullable Double range,
        @Nullable Double azimuth,
        @Nullable Double beamwidth,
        @Nullable String coverage,
        List<Integer> emergencyAreas,
        @Nullable String name) {

    static CellView of(Cell cell) {
        Optional<Coverage> coverage = Optional.ofNullable(cell.coverage());
        return new CellView(
                cell.id().toString(),
                Objects.toString(cell.route().trackingArea(), null),
                cell.route().pool(),
                coverage.map(it -> it.position().lat()).orElse(null),
                coverage.map(it -> it.position().lon()).orElse(null),
                coverage.map(Coverage::rangeMeters).orElse(null),
                coverage.map(Coverage::azimuth).orElse(null),
                coverage.map(Coverage::beamwidth).orElse(null),
                coverage.map(Coverage::outline).map(Outline::toString).orElse(null),
                cell.emergencyAreas().stream().map(EmergencyArea::id).toList(),
                cell.name());
    }

    /** A row with {@link Column#EXPORTED}, which reads back as the same cell and holds no spreadsheet formula. */
    static List<String> csvRow(Cell cell) {
        CellView view = of(cell);
        CellId id = cell.id();
        TrackingArea area = cell.route().trackingArea();
        return Stream.of(
                        id.technology(),
                        id.plmn().mcc(),
                        id.plmn().mnc(),
                        area == null ? CellRows.NO_AREA : area.code(),
                        id.number(),
                        view.lat,
                        view.lon,
                        view.range == null ? null : Numbers.unmistakable(view.range.toString()),
                        view.azimuth,
                        view.beamwidth,
                        view.coverage,
                        view.pool,
                        view.emergencyAreas.stream().map(Object::toString).collect(joining(" ")),
                        view.name == null ? null : view.name.replaceFirst("^[=+@'-]", "'$0"))
                .map(value -> Objects.toString(value, ""))
                .toList();
    }
}
