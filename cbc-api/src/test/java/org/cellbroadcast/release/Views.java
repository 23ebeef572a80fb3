package org.cellbroadcast.release;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.MissingNode;
import tools.jackson.databind.node.ObjectNode;
import tools.jackson.databind.node.StringNode;

/** Everything that a server shows of its stored data, by the path that shows it. */
final class Views {
    private final Map<String, JsonNode> answers = new TreeMap<>();
    private final RunningServer server;

    /** Reads until two readings agree, since the last reports of the network are stored a moment after they come. */
    static Views atRest(RunningServer server, Records records) {
        return await().pollInSameThread()
                .pollDelay(Duration.ZERO)
                .atMost(Duration.ofSeconds(90))
                .until(
                        () -> {
                            Views first = new Views(server, records);
                            Records.awaitDelivery(server.admin());
                            return Optional.of(new Views(server, records))
                                    .filter(it -> it.answers.equals(first.answers));
                        },
                        Optional::isPresent)
                .orElseThrow();
    }

    /** Reads every record but the logs, which only grow and which {@link Logs} compares. */
    private Views(RunningServer server, Records records) {
        this.server = server;
        for (String warning : paths("/warnings", "id")) {
            Stream.of("", "/map").forEach(view -> read(warning + view));
            Stream.of("/versions", "/cells", "/causes").forEach(view -> list(warning + view));
        }
        paths("/campaigns", "id").forEach(this::read);
        paths("/keys", "name").forEach(this::read);
        paths("/peers", "name").forEach(this::read);
        list("/geocodes")
                .forEach(it ->
                        list("/geocodes/values?scheme=" + it.path("scheme").asString()));
        // The first cell of each tracking area stands for the others.
        Map<String, String> firstCells = new TreeMap<>();
        list("/cells")
                .forEach(it -> firstCells.putIfAbsent(
                        it.path("trackingArea").asString(), it.required("cell").asString()));
        firstCells.values().forEach(cell -> list("/references?cell=" + cell));
        Stream.of("/approvals", "/tracking-areas", "/cells/failed").forEach(this::list);
        read(records.stopAll);
        answers.put("/cells.csv", StringNode.valueOf(server.text("/cells.csv")));
    }

    /** Lists each field of these views, which are the released server's, that the new server shows otherwise. */
    List<String> changesIn(Views other) {
        return answers.keySet().stream()
                .flatMap(path -> JsonChanges.between(
                        path + " $", answers.get(path), other.answers.getOrDefault(path, MissingNode.getInstance()))
                        .stream())
                .toList();
    }

    private void read(String path) {
        answers.put(path, server.admin().get(path));
    }

    private List<String> paths(String list, String key) {
        List<JsonNode> items = list(list);
        assertThat(items).as(list).isNotEmpty();
        return items.stream()
                .map(it -> list + "/" + it.required(key).asString())
                .toList();
    }

    private List<JsonNode> list(String path) {
        JsonNode page = server.admin().get(path + (path.contains("?") ? "&" : "?") + "limit=10000");
        assertThat(page.hasNonNull("next")).as("%s has a further page", path).isFalse();
        // Every start of a server, even of the same build, dates the cells that broadcast or wait from that moment.
        page.required("items")
                .valueStream()
                .filter(item -> item.path("state").asString("").matches("broadcasting|pending") && item.has("since"))
                .forEach(item -> ((ObjectNode) item).put("since", "any time"));
        answers.put(path, page);
        return page.required("items").valueStream().toList();
    }
}
