package org.cellbroadcast.area;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.operation.overlayng.OverlayNGRobust;
import org.locationtech.jts.shape.fractal.HilbertCode;

/** Reduces the number of polygons in a geofence by replacing nearby ones with their convex hull. */
final class PolygonMerger {
    /** The search for the best pair is cubic, so larger numbers are first thinned along a space-filling curve. */
    private static final int SEARCHABLE = 64;

    private static final int CURVE_LEVEL = 12;

    private PolygonMerger() {}

    static Geometry merge(List<Geometry> polygons, int most) {
        List<Geometry> parts =
                polygons.size() > Math.max(most, SEARCHABLE) ? thinned(polygons) : new ArrayList<>(polygons);
        while (parts.size() > most) {
            mergeCheapestPair(parts);
        }
        return OverlayNGRobust.union(parts);
    }

    private static void mergeCheapestPair(List<Geometry> parts) {
        List<Geometry> hulls = parts.stream().map(Geometry::convexHull).toList();
        int first = 0;
        int second = 1;
        double least = Double.MAX_VALUE;
        for (int i = 0; i < parts.size(); i++) {
            for (int j = i + 1; j < parts.size(); j++) {
                double added = hull(List.of(hulls.get(i), hulls.get(j))).getArea()
                        - hulls.get(i).getArea()
                        - hulls.get(j).getArea();
                if (added < least) {
                    least = added;
                    first = i;
                    second = j;
                }
            }
        }
        parts.set(first, hull(List.of(hulls.get(first), hulls.get(second))));
        parts.remove(second);
    }

    private static List<Geometry> thinned(List<Geometry> polygons) {
        Envelope all = PlanarGeometry.FACTORY.buildGeometry(polygons).getEnvelopeInternal();
        double scale = HilbertCode.maxOrdinate(CURVE_LEVEL) / all.maxExtent();
        List<Geometry> ordered = new ArrayList<>(polygons);
        ordered.sort(Comparator.comparingInt(polygon -> {
            Coordinate centre = polygon.getEnvelopeInternal().centre();
            return HilbertCode.encode(CURVE_LEVEL, (int) ((centre.x - all.getMinX()) * scale), (int)
                    ((centre.y - all.getMinY()) * scale));
        }));
        List<Geometry> groups = new ArrayList<>();
        for (int i = 0; i < SEARCHABLE; i++) {
            groups.add(hull(ordered.subList(ordered.size() * i / SEARCHABLE, ordered.size() * (i + 1) / SEARCHABLE)));
        }
        return groups;
    }

    private static Geometry hull(List<Geometry> parts) {
        return PlanarGeometry.FACTORY.buildGeometry(parts).convexHull();
    }
}
