package org.cellbroadcast.cells;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.cellbroadcast.testing.Rest;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

class EdgeCrowdingTest {
    private static final int POINTS = 5000;

    private static JsonNode around(IntToDoubleFunction radius) {
        List<String> ring = IntStream.range(0, POINTS)
                .mapToObj(i -> {
                    double angle = 2 * Math.PI * i / POINTS;
                    double degrees = radius.applyAsDouble(i);
                    return "[" + degrees * Math.cos(angle) + "," + degrees * Math.sin(angle) + "]";
                })
                .toList();
        return Rest.json("{'type': 'Polygon', 'coordinates': [[" + String.join(",", ring) + "," + ring.get(0) + "]]}");
    }

    @Test
    void aRaggedCoastIsTakenAndAStarOfThousandsOfSpikesIsNot() {
        Random random = new Random(1);

        assertThat(GeoJson.polygons(around(i -> 1 + random.nextDouble() / 20))).hasSize(1);
        assertThatThrownBy(() -> GeoJson.polygons(around(i -> i % 2 == 0 ? 1 : 0.01)))
                .hasMessageContaining("simplify it");
    }
}
