package org.cellbroadcast.area;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.cellbroadcast.cbs.Octets;
import org.cellbroadcast.cbs.WarningAreaCoordinates;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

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
    void aPolygonWithinTheLimitsKeepsItsCornersAndLosesNothingAtItsRim() {
        Random random = new Random(95);
        for (int round = 0; round < 100; round++) {
            double lon = round % 5 == 0 ? 179.999 : random.nextDouble(-170, 170);
            Shape.Polygon drawn = star(random, random.nextDouble(-70, 70), lon, 0.01, 4 + random.nextInt(8));

            Fence fence = Fence.around(List.of(drawn), Fence.Limits.WEA);

            Shape.Polygon received = (Shape.Polygon) asHandsetsGetIt(fence).get(0);
            assertThat(fence.overshootPercent()).isZero();
            assertThat(received.shell())
                    .zipSatisfy(
                            drawn.shell(),
                            (sent, asked) -> assertThat(sent.metersTo(asked)).isLessThan(60));
            assertThat(PlanarGeometry.withCopies(PlanarGeometry.of(received)))
                    .anyMatch(copy -> copy.covers(PlanarGeometry.of(drawn)));
        }
    }

    @Test
    void aCircleLosesNothingAtItsRim() {
        Random random = new Random(96);
        for (int round = 0; round < 100; round++) {
            Position centre = new Position(random.nextDouble(-70, 70), random.nextDouble(-180, 180));
            Shape.Circle drawn = new Shape.Circle(centre, 125 * (1 + random.nextInt(100)));

            Shape.Circle received = (Shape.Circle) asHandsetsGetIt(Fence.around(List.of(drawn), Fence.Limits.WEA))
                    .get(0);

            assertThat(received.radiusMeters() - received.centre().metersTo(centre) - drawn.radiusMeters())
                    .isBetween(0.0, 16.0);
        }
    }

    @Test
    void aNeedleAndTheLargestCircleGrowInstead() {
        Shape.Polygon needle = polygon(52, 5, 52.3, 5.5, 52.0005, 5);
        Shape.Circle largest = new Shape.Circle(new Position(10.00001, 10.00001), 2_000_000);

        assertThat(Stream.of(needle, largest)).allSatisfy(drawn -> {
            Fence fence = Fence.around(List.of(drawn), Fence.Limits.WEA);
            assertThat(PlanarGeometry.of(asHandsetsGetIt(fence).get(0)).covers(PlanarGeometry.of(drawn)))
                    .isTrue();
            assertThat(fence.unrounded()).containsExactly(drawn);
        });
    }

    @Test
    void aPolygonThatHandsetsWouldReadInsideOutIsRefused() {
        Function<Shape, ThrowingCallable> fencing = shape -> () -> Fence.around(List.of(shape), Fence.Limits.WEA);

        assertThatThrownBy(fencing.apply(polygon(0, -91, 0, 0, 0, 91, 10, 91, 10, 0, 10, -91)))
                .hasMessageContaining("spans 180 degrees");
        double[] manyCorners = IntStream.range(0, 184)
                .boxed()
                .flatMapToDouble(i -> i < 92 ? DoubleStream.of(0, 2 * i - 91) : DoubleStream.of(10, 275 - 2 * i))
                .toArray();
        assertThatThrownBy(fencing.apply(polygon(manyCorners))).hasMessageContaining("spans 180 degrees");
        assertThatThrownBy(fencing.apply(polygon(0, -91, 0, 91, 10, 91, 10, -91)))
                .hasMessageContaining("from longitude -91.0 to 91.0 could go either way");
        assertThatCode(fencing.apply(polygon(0, -89, 0, 89, 10, 89, 10, -89))).doesNotThrowAnyException();
        assertThatCode(fencing.apply(polygon(0, 170, 0, -170, 10, -170, 10, 170)))
                .doesNotThrowAnyException();
    }

    @ParameterizedTest
    @CsvSource({"5, , 300", "179.999, , 300", "-179.999, 90, 150"})
    void aFenceThatIsIgnoredOvershootsAsFarAsItsCellsReach(double lon, Double azimuth, double percent) {
        Position mast = new Position(52, lon);
        List<Shape> drawn = List.of(new Shape.Circle(mast, 1000));
        Coverage cell = new Coverage(mast, 2000, azimuth, 180, null);

        Fence ignored = Fence.around(drawn, Fence.Limits.WEA).ignoredIn(drawn, Stream.of(cell, cell));

        assertThat(ignored.overshootPercent()).isCloseTo(percent, withinPercentage(2));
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
