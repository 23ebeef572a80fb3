package org.cellbroadcast.cells.boundaries;

import java.util.Arrays;
import org.locationtech.jts.geom.Coordinate;

/** A run of positions, packed because a country's boundaries have millions of them. */
public final class Ring {
    private double[] values = new double[8];
    private int size;

    /** Stands for a ring of which something is not a position. */
    static Ring unreadable() {
        Ring ring = new Ring();
        ring.add(Double.NaN, Double.NaN);
        return ring;
    }

    public void add(double x, double y) {
        if (2 * size == values.length) {
            values = Arrays.copyOf(values, 2 * (size + size / 2));
        }
        values[2 * size] = x;
        values[2 * size + 1] = y;
        size++;
    }

    public int size() {
        return size;
    }

    public double x(int index) {
        return values[2 * index];
    }

    public double y(int index) {
        return values[2 * index + 1];
    }

    public boolean isReadable() {
        return Arrays.stream(values, 0, 2 * size).allMatch(Double::isFinite);
    }

    /** The positions with each edge taking the short way round the earth, starting within half a turn of a longitude. */
    public Coordinate[] unwrapped(double near) {
        Coordinate[] points = new Coordinate[size];
        double shift = 0;
        for (int i = 0; i < size; i++) {
            shift -= 360 * Math.rint((x(i) - (i == 0 ? near : x(i - 1))) / 360);
            points[i] = new Coordinate(x(i) + shift, y(i));
        }
        return points;
    }
}
