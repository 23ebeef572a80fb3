package org.cellbroadcast.area;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.LineString;
import org.locationtech.jts.geom.Point;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.io.ParseException;
import org.locationtech.jts.io.WKTReader;
import org.locationtech.jts.operation.overlayng.OverlayNGRobust;

/** A cell's coverage as its operator has computed it: a POLYGON or MULTIPOLYGON in WKT, longitude first. */
public final class Outline {
    private static final String EXPECTED = "expected a POLYGON or MULTIPOLYGON in WKT";

    private final String wkt;
    private final Geometry geometry;

    public Outline(String wkt) {
        this.wkt = wkt;
        if (!wkt.matches("(?is)(MULTI)?POLYGON[\\s(Z].*")) {
            throw new IllegalArgumentException(EXPECTED);
        }
        try {
            Geometry read = new WKTReader().read(wkt);
            List<Geometry> parts = IntStream.range(0, read.getNumGeometries())
                    .mapToObj(i -> PlanarGeometry.of(shape((Polygon) read.getGeometryN(i))))
                    .toList();
            geometry = parts.isEmpty() ? read : OverlayNGRobust.union(parts);
        } catch (ParseException e) {
            throw new IllegalArgumentException(EXPECTED + ": " + e.getMessage(), e);
        }
        if (geometry.getArea() == 0) {
            throw new IllegalArgumentException("the polygon has no area");
        }
    }

    /** Stands in for a mast whose position is not given. */
    public Position innerPoint() {
        Point point = geometry.getInteriorPoint();
        return new Position(point.getY(), Math.IEEEremainder(point.getX(), 360));
    }

    Geometry geometry() {
        return geometry;
    }

    private static Shape shape(Polygon polygon) {
        return new Shape.Polygon(
                ring(polygon.getExteriorRing()),
                IntStream.range(0, polygon.getNumInteriorRing())
                        .mapToObj(i -> ring(polygon.getInteriorRingN(i)))
                        .toList());
    }

    private static List<Position> ring(LineString ring) {
        return Arrays.stream(ring.getCoordinates())
                .map(point -> new Position(point.y, point.x))
                .toList();
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Outline that && wkt.equals(that.wkt);
    }

    @Override
    public int hashCode() {
        return wkt.hashCode();
    }

    /** The WKT, as it was given. */
    @Override
    public String toString() {
        return wkt;
    }
}
