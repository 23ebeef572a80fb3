package org.cellbroadcast.cells;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.function.BiFunction;
import org.cellbroadcast.area.Coverage;
import org.cellbroadcast.area.Outline;
import org.cellbroadcast.area.Position;
import org.cellbroadcast.cells.Geometries.Geometry;
import org.cellbroadcast.cells.RowFault.Cause;
import org.cellbroadcast.cells.RowValues.Value;
import org.jspecify.annotations.Nullable;

/** Reads where the cell of a row stands, and where it can be received. */
final class CoverageReader {
    /** Few cells reach less than this many metres, and few more than this many kilometres. */
    static final int SHORT_RANGE_METRES = 50;

    private static final double SECTOR_DEGREES = 120;
    private static final double FULL_CIRCLE = 360;
    private static final List<Column> PAIRS = List.of(Column.LAT_LON, Column.LON_LAT, Column.POSITION);

    private final RowValues row;
    private final Doubts doubts;

    CoverageReader(RowValues row, Doubts doubts) {
        this.row = row;
        this.doubts = doubts;
    }

    @Nullable
    Coverage read() {
        Position mast = mast();
        Geometry shape =
                requireNonNullElse(row.optional(Column.COVERAGE, (text, unit) -> Geometries.read(text)), Geometry.NONE);
        Outline outline = shape.outline();
        Position position = mast != null ? mast : outline != null ? outline.innerPoint() : shape.point();
        if (position == null || (outline == null && position.lat() == 0 && position.lon() == 0)) {
            doubts.note(Doubts.Kind.NO_POSITION);
        }
        if (position == null) {
            return null;
        }
        double range = requireNonNullElse(row.optional(Column.RANGE, Numbers::metres), 0.0);
        if (range > 0 && range < SHORT_RANGE_METRES) {
            doubts.note(Doubts.Kind.SHORT_RANGE);
        }
        Value direction = row.find(Column.AZIMUTH);
        boolean omni = direction != null && ColumnValues.isOmni(direction.text());
        Double azimuth = direction == null || omni ? null : row.take(direction, (text, unit) -> Degrees.angle(text));
        Double beamwidth = omni
                ? null
                : row.optional(
                        Column.BEAMWIDTH,
                        (text, unit) -> ColumnValues.isOmni(text) ? FULL_CIRCLE : Degrees.angle(text));
        return new Coverage(
                position,
                range,
                azimuth,
                requireNonNullElse(beamwidth, azimuth == null ? FULL_CIRCLE : SECTOR_DEGREES),
                outline);
    }

    private @Nullable Position mast() {
        Double lat = coordinate(Column.LAT, Column.LAT_HEMISPHERE, Degrees::latitude);
        Double lon = coordinate(Column.LON, Column.LON_HEMISPHERE, Degrees::longitude);
        if (lat != null && lon != null) {
            return new Position(lat, lon);
        }
        if (lat != null || lon != null) {
            throw new RowFault(
                    Cause.MISSING, lat == null ? Column.LAT : Column.LON, "missing; lat and lon go together");
        }
        Value pair = row.first(PAIRS);
        return pair == null ? null : row.take(pair, (text, unit) -> pair(pair)).point();
    }

    private @Nullable Double coordinate(Column column, Column hemisphere, BiFunction<String, Unit, Double> parser) {
        Value value = row.find(column);
        if (value == null) {
            return null;
        }
        Value side = row.find(hemisphere);
        if (side == null) {
            return row.take(value, parser);
        }
        row.take(side);
        return row.take(
                value, (text, unit) -> parser.apply(text + " " + side.text().charAt(0), unit));
    }

    private Geometry pair(Value value) {
        String text = value.text();
        if (Geometries.isGeometry(text)) {
            Geometry geometry = Geometries.read(text);
            if (geometry.outline() != null) {
                throw new IllegalArgumentException("is a polygon; give ?columns=coverage:" + value.header());
            }
            return geometry;
        }
        if (value.column() == Column.POSITION && !Degrees.namesHemispheres(text)) {
            // People write the latitude first (ISO 6709), but a list in brackets may come from GeoJSON, which does not.
            if (text.startsWith("[")) {
                throw new RowFault(
                        Cause.AMBIGUOUS,
                        "'" + text + "' may begin with either coordinate; give ?columns=lonLat:" + value.header()
                                + " or latLon:" + value.header());
            }
            doubts.note(Doubts.Kind.LATITUDE_FIRST);
        }
        return new Geometry(Degrees.pair(text, value.unit(), value.column() != Column.LON_LAT), null);
    }
}
