package org.cellbroadcast.sbcap;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;
import org.cellbroadcast.cbs.Octets;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** PDUs that another ASN.1 codec encoded; see the README beside the file. */
final class Vectors {
    private static final JsonMapper JSON = new JsonMapper();

    record Vector(String name, JsonNode line) {
        JsonNode value() {
            return expand(line.get("value"), 0);
        }

        Octets octets() {
            return Octets.fromHex(line.get("hex").asString());
        }

        @Override
        public String toString() {
            return name;
        }
    }

    private Vectors() {}

    static List<Vector> all() {
        try (InputStream in = Vectors.class.getResourceAsStream("/vectors/sbcap.jsonl")) {
            return new String(in.readAllBytes(), UTF_8)
                    .lines()
                    .map(JSON::readTree)
                    .map(line -> new Vector(line.get("name").asString(), line))
                    .toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static Vector named(String name) {
        return all().stream()
                .filter(vector -> vector.name().equals(name))
                .findFirst()
                .orElseThrow();
    }

    /** So that 1 as an int equals 1 as a long. */
    static JsonNode normal(JsonNode json) {
        return JSON.readTree(json.toString());
    }

    private static JsonNode expand(JsonNode json, int index) {
        if (json.has("$repeat")) {
            ArrayNode items = JSON.createArrayNode();
            JsonNode rule = json.get("$repeat");
            IntStream.range(0, rule.get("count").asInt()).forEach(i -> items.add(expand(rule.get("item"), i)));
            return items;
        }
        if (json.has("$seq")) {
            JsonNode rule = json.get("$seq");
            long value = rule.get("start").asLong() + rule.get("step").asLong() * index;
            return JSON.valueToTree(
                    rule.has("octets")
                            ? HexFormat.of()
                                    .toHexDigits(value, 2 * rule.get("octets").asInt())
                            : value);
        }
        if (json.has("$bytes")) {
            JsonNode rule = json.get("$bytes");
            return JSON.valueToTree(IntStream.range(0, rule.get("length").asInt())
                    .mapToObj(j -> HexFormat.of()
                            .toHexDigits(
                                    (rule.get("start").asLong()
                                                    + rule.get("step").asLong() * j)
                                            % 251,
                                    2))
                    .collect(joining()));
        }
        if (json.isArray()) {
            return JSON.createArrayNode()
                    .addAll(json.valueStream().map(item -> expand(item, index)).toList());
        }
        ObjectNode object = JSON.createObjectNode();
        json.forEachEntry((name, value) -> object.set(name, expand(value, index)));
        return json.isObject() ? object : json;
    }
}
