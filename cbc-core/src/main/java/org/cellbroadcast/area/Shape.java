package org.cellbroadcast.area;

import java.util.List;
import org.locationtech.jts.geom.Geometry;

/** A drawn area. */
public sealed interface Shape {

    boolean contains(Position position);

    record Circle(Position centre, double radiusMeters) implements Shape {
        private static final int MAX_RADIUS_METERS = 2_000_000;

        public Circle {
            if (!(radiusMeters > 0 && radiusMeters <= MAX_RADIUS_METERS)) {
                throw new IllegalArgumentException(
                        "a radius is above 0 and at most " + MAX_RADIUS_METERS + " metres, not " + radiusMeters);
            }
            if (centre.metersTo(new Position(Math.copySign(90, centre.lat()), 0)) <= radiusMeters * 1.01) {
                throw new IllegalArgumentException("a circle may not contain a pole");
            }
        }

        @Override
        public boolean contains(Position position) {
            return centre.metersTo(position) <= radiusMeters;
        }
    }

    /** Each ring repeats its first point at the end. An edge takes the short way round the earth. */
    record Polygon(List<Position> shell, List<List<Position>> holes) implements Shape {
        public Polygon {
            shell = checkedRing(shell);
            holes = holes.stream().map(Polygon::checkedRing).toList();
        }

        public Polygon(List<Position> shell) {
            this(shell, List.of());
        }

        private static List<Position> checkedRing(List<Position> ring) {
            if (ring.size() < 4 || !ring.get(0).equals(ring.get(ring.size() - 1))) {
                throw new IllegalArgumentException(
                        "a ring has at least four points, and its last point is the same as its first");
            }
            PlanarGeometry.unwrap(ring, 0);
            return List.copyOf(ring);
        }

        /** False when all points lie on one line, or the holes leave nothing. */
        public boolean hasArea() {
            return PlanarGeometry.of(this).getArea() > 0;
        }

        @Override
        public boolean contains(Position position) {
            Geometry point = PlanarGeometry.of(position);
            return PlanarGeometry.withCopies(PlanarGeometry.of(this)).stream().anyMatch(point::intersects);
        }
    }
}
