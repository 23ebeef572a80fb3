package org.cellbroadcast.area;

/** A point on the earth, in WGS 84 degrees. */
public record Position(double lat, double lon) {
    static final double EARTH_RADIUS_METERS = 6_371_008.8;

    public Position {
        if (!(Math.abs(lat) <= 90)) {
            throw new IllegalArgumentException("latitude " + lat + " is outside -90 to 90");
        }
        if (!(Math.abs(lon) <= 180)) {
            throw new IllegalArgumentException("longitude " + lon + " is outside -180 to 180");
        }
    }

    /** The great-circle distance. */
    public double metersTo(Position other) {
        double north = Math.sin(Math.toRadians(other.lat - lat) / 2);
        double east = Math.sin(Math.toRadians(other.lon - lon) / 2);
        double h = north * north + Math.cos(Math.toRadians(lat)) * Math.cos(Math.toRadians(other.lat)) * east * east;
        return 2 * EARTH_RADIUS_METERS * Math.asin(Math.min(1, Math.sqrt(h)));
    }
}
