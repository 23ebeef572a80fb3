package org.cellbroadcast.release;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

/** The audit log with its documents, and the events, as a server gives them from their beginning. */
record Logs(List<JsonNode> audit, List<JsonNode> events) {
    private static final JsonMapper JSON = new JsonMapper();

    static Logs of(RunningServer server) {
        return new Logs(server.text("/audit/export").lines().map(JSON::readTree).toList(), events(server));
    }

    String auditHead() {
        return audit.get(audit.size() - 1).required("hash").asString();
    }

    /** Lists what later logs have changed of these. They may have more entries at their end. */
    List<String> changesIn(Logs later) {
        return Stream.concat(changes("audit", audit, later.audit), changes("events", events, later.events))
                .toList();
    }

    private static Stream<String> changes(String name, List<JsonNode> earlier, List<JsonNode> later) {
        return JsonChanges.between(
                name,
                JSON.valueToTree(earlier),
                JSON.valueToTree(later.stream().limit(earlier.size()).toList()))
                .stream();
    }

    /** The stream never ends, so it is read up to the last event that is stored. */
    private static List<JsonNode> events(RunningServer server) {
        long last = server.database().lastEvent();
        List<JsonNode> events = new ArrayList<>();
        try (Stream<String> stream = server.admin().lines("/events", "Last-Event-ID", "0")) {
            Iterator<String> lines = stream.iterator();
            for (long id = 0; id < last; ) {
                ObjectNode event = JSON.createObjectNode();
                for (String line = lines.next(); !line.isEmpty(); line = lines.next()) {
                    String[] field = line.split(":", 2);
                    switch (field[0]) {
                        case "id" -> id = Long.parseLong(field[1].strip());
                        case "event" -> event.put("event", field[1].strip());
                        case "data" -> event.set("data", JSON.readTree(field[1]));
                        default -> {}
                    }
                }
                if (!event.isEmpty()) {
                    events.add(event.put("id", id));
                }
            }
        }
        return events;
    }
}
