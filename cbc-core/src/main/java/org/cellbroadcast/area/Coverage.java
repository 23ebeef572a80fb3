package org.cellbroadcast.area;

import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.prep.PreparedGeometry;

/**
 * Where a cell can be received: its outline if it has one, else a sector if it has an azimuth, else a circle, else, with
 * no range, its position.
 *
 * @param azimuth degrees clockwise from north
 */
public record Coverage(
        Position position,
        double rangeMeters,
        @Nullable Double azimuth,
        double beamwidth,
        @Nullable Outline outline) {
    private static final int MAX_RANGE_METERS = 500_000;

    public Coverage {
        if (!(rangeMeters >= 0 && rangeMeters <= MAX_RANGE_METERS)) {
            throw new IllegalArgumentException(
                    "range " + rangeMeters + " is outside 0-" + MAX_RANGE_METERS + " metres");
        }
        if (azimuth != null && !(azimuth >= 0 && azimuth <= 360)) {
            throw new IllegalArgumentException("azimuth " + azimuth + " is outside 0-360");
        }
        if (!(beamwidth > 0 && beamwidth <= 360)) {
            throw new IllegalArgumentException("beamwidth " + beamwidth + " is not above 0 and at most 360");
        }
    }

    Envelope envelope() {
        if (outline != null) {
            return outline.geometry().getEnvelopeInternal();
        }
        return azimuth == null
                ? PlanarGeometry.around(position, rangeMeters)
                : PlanarGeometry.around(position, rangeMeters, azimuth, beamwidth);
    }

    boolean meets(PreparedGeometry area) {
        if (outline != null) {
            return area.intersects(outline.geometry());
        }
        return area.intersects(PlanarGeometry.of(position))
                || (rangeMeters > 0
                        && area.intersects(
                                azimuth == null
                                        ? PlanarGeometry.sector(position, rangeMeters, 0, 360)
                                        : PlanarGeometry.sector(position, rangeMeters, azimuth, beamwidth)));
    }
}
