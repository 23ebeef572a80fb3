package org.cellbroadcast.bench;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cellbroadcast.area.Cell;
import org.cellbroadcast.area.CellId;
import org.cellbroadcast.area.Coverage;
import org.cellbroadcast.area.Plmn;
import org.cellbroadcast.area.Position;
import org.cellbroadcast.area.Route;
import org.cellbroadcast.area.Shape;
import org.cellbroadcast.area.Technology;
import org.cellbroadcast.area.TrackingArea;

/**
 * A made-up country: three-sector sites 1 km apart with a range of 1 km, numbered row by row. A tracking area is a square
 * of 18 by 18 sites, and each of the 20 pools a band from north to south.
 */
record Grid(int size) {
    static final int POOLS = 20;
    static final Plmn PLMN = Plmn.parse("001-01");
    private static final double NORTH = 0.009;
    private static final double EAST = 0.014;

    int side() {
        return (int) Math.ceil(Math.sqrt(size / 3.0));
    }

    Cell cell(int index) {
        int row = index / 3 / side();
        int column = index / 3 % side();
        Route route = new Route(
                TrackingArea.of(Technology.LTE, PLMN, 1 + row / 18 * 100 + column / 18), pool(column * POOLS / side()));
        return new Cell(
                CellId.lte(PLMN, (index / 3 + 1L) << 8 | index % 3),
                route,
                new Coverage(new Position(48 + row * NORTH, 6 + column * EAST), 1000, index % 3 * 120.0, 120, null),
                List.of(),
                null);
    }

    static String pool(int number) {
        return "pool-" + number;
    }

    byte[] csv() {
        StringBuilder csv = new StringBuilder("radio,mcc,mnc,area,cell,lat,lon,range,azimuth,pool\n");
        IntStream.range(0, size)
                .mapToObj(this::cell)
                .forEach(cell -> csv.append(Stream.of(
                                "LTE,001,01",
                                cell.route().trackingArea().code(),
                                cell.id().number(),
                                (float) cell.coverage().position().lat(),
                                (float) cell.coverage().position().lon(),
                                1000,
                                cell.coverage().azimuth().intValue(),
                                cell.route().pool())
                        .map(Object::toString)
                        .collect(joining(",", "", "\n"))));
        return csv.toString().getBytes(UTF_8);
    }

    /** Half of the country, in every pool: a wavy outline of 100 points. */
    Shape.Polygon half() {
        return new Shape.Polygon(IntStream.rangeClosed(0, 100)
                .mapToObj(i -> {
                    double angle = i % 100 * Math.PI / 50;
                    double radius = side() * (0.394 + 0.09 * Math.cos(6 * angle));
                    return new Position(
                            48 + (side() / 2.0 + radius * Math.sin(angle)) * NORTH,
                            6 + (side() / 2.0 + radius * Math.cos(angle)) * EAST);
                })
                .toList());
    }

    /** The rows that hold so many of the first sites. */
    Shape.Polygon south(int sites) {
        double top = 48 + (sites / side() + 1) * NORTH;
        double east = 6 + side() * EAST;
        return new Shape.Polygon(List.of(
                new Position(47, 5),
                new Position(47, east),
                new Position(top, east),
                new Position(top, 5),
                new Position(47, 5)));
    }

    static String area(Shape.Polygon polygon) {
        return "{'geometry': {'type': 'Polygon', 'coordinates': ["
                + polygon.shell().stream()
                        .map(it -> List.of(it.lon(), it.lat()))
                        .toList() + "]}}";
    }
}
