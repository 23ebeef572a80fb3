package org.cellbroadcast.cells;

import static org.assertj.core.api.Assertions.assertThat;
import static org.cellbroadcast.cells.Imported.bytes;
import static org.cellbroadcast.cells.Imported.collection;
import static org.cellbroadcast.cells.Imported.feature;
import static org.cellbroadcast.cells.Imported.polygon;
import static org.cellbroadcast.cells.Imported.resource;
import static org.cellbroadcast.cells.Imported.square;
import static org.cellbroadcast.cells.Imported.zip;

import java.io.IOException;
import java.net.http.HttpRequest;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.cellbroadcast.testing.Rest;
import org.cellbroadcast.testing.ServerTest;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

class GeocodeImportTest extends ServerTest {
    private static final String PATH = "/geocodes?scheme=county";

    private Rest.Answer put(String query, byte[] file) {
        return rest.send("PUT", PATH + query, "application/octet-stream", HttpRequest.BodyPublishers.ofByteArray(file));
    }

    private List<String> found(String search) {
        return rest.get("/geocodes/values?scheme=county&search=" + search).findValuesAsString("name");
    }

    @Test
    void boundariesKeepTheirNamesAndAFailedOrDryRunKeepsTheScheme() throws IOException {
        assertThat(put("", resource("towns.zip")).expect(200)).isEqualTo(Rest.json("""
                {'scheme': 'COUNTY', 'geocodes': 2, 'format': 'Shapefile', 'layer': 'towns/towns', 'property': 'GEOID',
                 'nameProperty': 'NAME', 'skipped': 0, 'dryRun': false, 'causes': [], 'problems': [], 'notices': []}"""));

        assertThat(put("&dryRun=true", resource("collapsed-islet.geojson"))
                        .expect(200)
                        .at("/causes/0"))
                .isEqualTo(Rest.json("{'cause': 'collapsed', 'features': 1, 'first': {'field': 'features[0]',"
                        + " 'message': 'A: a polygon has no area, and was left out'}}"));
        put("", bytes(feature("'code':'A'", polygon(square(400_000, 90_000, 1)))))
                .expectProblem(422, "body");
        put("", Arrays.copyOf(resource("towns.zip"), 500)).expectProblem(400, "body");
        put("", zip(IntStream.range(0, 1001).boxed().collect(Collectors.toMap(i -> i + ".kml", i -> new byte[0]))))
                .expectProblem(413, "body");

        assertThat(found("0100")).containsExactly("Überlingen", "Łęczna");
        assertThat(found("uberl")).isEqualTo(found("%C3%BCBER")).containsExactly("Überlingen");
        assertThat(found("leczna")).containsExactly("Łęczna");
        rest.call("DELETE", PATH, null);
    }

    @Test
    void aGeocodeChoosesTheSameCellsAsItsBoundary() {
        String boundary = polygon(square(4.999 - 360, 51.999, 0.002));
        put("", bytes(collection(feature("'code':'A'", boundary), feature("'code':'B'", "null"))))
                .expect(200);

        for (String area : List.of("'geocodes': [{'scheme': 'county', 'value': 'a'}]", "'geometry': " + boundary)) {
            JsonNode preview = rest.call("POST", "/warnings/preview", flood("'area': {" + area + "}"))
                    .expect(200);
            assertThat(preview.at("/delivery/cells").asInt()).isEqualTo(3);
        }
        rest.call("DELETE", PATH, null);
    }
}
