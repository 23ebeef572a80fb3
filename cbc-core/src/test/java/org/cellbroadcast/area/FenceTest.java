package org.cellbroadcast.area;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cellbroadcast.cbs.Octets;
import org.cellbroadcast.cbs.WarningAreaCoordinates;
import org.junit.jupiter.api.Test;

class FenceTest {
    private static Shape.Polygon polygon(double... latLon) {
        return new Shape.Polygon(IntStream.rangeClosed(0, latLon.length / 2)
                .map(i -> 2 * i % latLon.length)
                .mapToObj(i -> new Position(latLon[i], latLon[i + 1]))
                .toList());
    }

    private static Shape.Polygon star(Random random, double lat, double lon, double size, int corners) {
        return polygon(IntStream.range(0, corners)
                .boxed()
                .flatMapToDouble(i -> {
                    double radius = size * (0.3 + random.nextDouble());
                    double angle = 2 * Math.PI * i / corners;
                    return DoubleStream.of(
                            lat + radius * Math.sin(angle), Math.IEEEremainder(lon + radius * Math.cos(angle), 360));
                })
                .toArray());
    }

    private static List<Shape> asHandsetsGetIt(Fence fence) {
        Octets octets = new WarningAreaCoordinates(fence.shapes(), 30).encode();
        assertThat(octets.length()).isLessThanOrEqualTo(1024);
        return WarningAreaCoordinates.decode(octets).shapes();
    }

    @Test
    void shapesWithinTheLimitsStayAsDrawn() {
        List<Shape> drawn = List.of(polygon(52, 4, 52, 4.5, 52.4, 4.5), new Shape.Circle(new Position(51, 4), 2500));

        assertThat(Fence.around(drawn, Fence.Limits.WEA)).isEqualTo(new Fence(drawn, 0));
    }

    @Test
    void shapesBeyondTheLimitsOnlyGrow() {
        Random random = new Random(700_041);
        for (int round = 0; round < 40; round++) {
            double lat = random.nextInt(140) - 70;
            double lon = round % 5 == 0 ? 179.9 : random.nextInt(340) - 170;
            int count = 1 + random.nextInt(round % 2 == 0 ? 3 : 30);
            List<Shape.Polygon> drawn = Stream.generate(() -> star(
                            random,
                            lat + random.nextDouble(),
                            lon + random.nextDouble(),
                            Math.pow(10, -3 * random.nextDouble()),
                            101 / count + 3 + random.nextInt(200 / count)))
                    .limit(count)
                    .toList();

            Fence fence = Fence.around(List.copyOf(drawn), Fence.Limits.WEA);

            List<Shape> received = asHandsetsGetIt(fence);
            assertThat(fence.points()).isLessThanOrEqualTo(100);
            assertThat(received).hasSizeLessThanOrEqualTo(10);

            assertThat(drawn)
                    .flatMap(Shape.Polygon::shell)
                    .allMatch(corner -> received.stream().anyMatch(shape -> shape.contains(corner)));
        }
    }

    @Test
    void aSliverAndABowTieAreRepairedWithoutLosingArea() {
        Map.of(
                        polygon(52, 5, 52, 5.1, 52.000009, 5.1, 52.000009, 5),
                        List.of(new Position(52.000004, 5.05)),
                        polygon(52, 5, 52.1, 5.1, 52, 5.1, 52.1, 5),
                        List.of(new Position(52.05, 5.01), new Position(52.05, 5.09)))
                .forEach((drawn, inside) -> {
                    List<Shape> received = asHandsetsGetIt(Fence.around(List.of(drawn), Fence.Limits.WEA));

                    assertThat(received)
                            .allMatch(shape -> PlanarGeometry.asDrawn((Shape.Polygon) shape)
                                    .isValid());
                    assertThat(inside).allMatch(point -> received.stream().anyMatch(shape -> shape.contains(point)));
                });
    }

    @Test
    void aHoleIsFilledAndReportedAsOvershoot() {
        Shape ring = new Shape.Polygon(
                polygon(0, 0, 0, 2, 2, 2, 2, 0).shell(),
                List.of(polygon(0.5, 0.5, 0.5, 1.5, 1.5, 1.5, 1.5, 0.5).shell()));

        assertThat(Fence.around(List.of(ring), Fence.Limits.WEA).overshootPercent())
                .isEqualTo(33.3);
    }
}
