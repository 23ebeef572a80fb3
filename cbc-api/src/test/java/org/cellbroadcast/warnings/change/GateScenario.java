package org.cellbroadcast.warnings.change;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.cellbroadcast.area.CellId;
import org.cellbroadcast.sim.Layout;
import org.cellbroadcast.sim.Simulator;
import org.cellbroadcast.testing.Rest;
import org.cellbroadcast.testing.ServerTest;
import tools.jackson.databind.JsonNode;

/** A server on which earthquake and tsunami warnings need approval too, and a network with a cell to watch in each area. */
abstract class GateScenario extends ServerTest {
    static final int AREAS = 4;

    @Override
    protected List<String> settings() {
        return List.of("--cbc.approval.categories=earthquake,tsunami");
    }

    /** One site of three cells in each tracking area. */
    @Override
    protected Simulator simulate(Layout sample) {
        return super.simulate(new Layout(sample.plmn(), sample.pools(), 2, 1));
    }

    /** The first cell of a tracking area, from 1 on. */
    static CellId cellIn(int area) {
        return CellId.parse("lte:310-410-" + ((99 + area) << 8 | 1));
    }

    static String area(int... areas) {
        return Arrays.stream(areas)
                .mapToObj(area -> "'lte-ta:310-410-" + area + "'")
                .collect(joining(", ", "'area': {'trackingAreas': [", "]}"));
    }

    static Rest sender(String limits) {
        return key("'role': 'sender', " + limits);
    }

    static String nameOf(Rest key) {
        return key.get("/me").path("name").asString();
    }

    /** Returns the warning's path. The clock moves on first, so that it is clear which of two ETWS warnings is later. */
    static String sendAs(Rest key, String fields) {
        CLOCK.pass(1);
        return "/warnings/"
                + key.call("POST", "/warnings?wait=30", flood(fields))
                        .expect(201)
                        .path("id")
                        .asString();
    }

    static JsonNode approve(String warning) {
        String version = "{'version': " + rest.get(warning).at("/approval/version") + "}";
        return key("'role': 'approver'")
                .call("POST", warning + "/approve?wait=30", version)
                .expect(200);
    }

    static String at(String warning, String pointer) {
        return rest.get(warning).at(pointer).asString();
    }

    /** The entries about a warning whose action is the given one. */
    static List<JsonNode> audited(String warning, String action) {
        return rest.items("/audit?action=" + action + "&subject=" + warning.substring("/warnings/".length()));
    }

    /** Waits until the tracking areas, in their order, carry just these identifiers, such as "4371 4353", "" and so on. */
    void assertOnAir(String... identifiers) {
        Rest.eventually(() -> assertThat(IntStream.rangeClosed(1, AREAS)
                        .mapToObj(area -> network.radio().onAir(cellIn(area)).stream()
                                .map(it -> it.key().identifier().toString())
                                .sorted()
                                .collect(joining(" "))))
                .containsExactly(identifiers));
    }
}
