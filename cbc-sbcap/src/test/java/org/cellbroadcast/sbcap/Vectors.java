package org.cellbroadcast.sbcap;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cellbroadcast.aper.Field;
import org.cellbroadcast.aper.MessageType;
import org.cellbroadcast.aper.Pdu;
import org.cellbroadcast.aper.Protocol;
import org.cellbroadcast.cbs.Octets;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** PDUs that another ASN.1 codec encoded; see the README beside the file. */
public final class Vectors {
    private static final JsonMapper JSON = new JsonMapper();

    record Vector(String name, JsonNode line) {
        JsonNode value() {
            return expand(line.get("value"), 0);
        }

        Octets octets() {
            return Octets.fromHex(line.get("hex").asString());
        }

        /** Returns the octets. It also shows that our tables give each IE the place and criticality that it has there. */
        Octets assertEncodedAndDecodedBy(Protocol protocol) throws NoSuchAlgorithmException {
            Pdu theirs = protocol.fromJson(value());
            Octets encoded = theirs.encode();
            if (line.has("hex")) {
                assertThat(encoded).isEqualTo(octets());
            } else {
                assertThat(encoded.length()).isEqualTo(line.get("length").asInt());
                assertThat(Octets.of(MessageDigest.getInstance("SHA-256").digest(encoded.toArray())))
                        .hasToString(line.get("sha256").asString());
            }
            assertThat(normal(protocol.decode(encoded).toJson()).equals(normal(value())))
                    .as("the decoded value is the vector's")
                    .isTrue();
            MessageType.Builder ours = theirs.type().builder();
            Stream.concat(theirs.extensions().stream(), theirs.ies().stream())
                    .forEach(field -> copy((Field.Known<?>) field, ours));
            assertThat(ours.build().encode()).isEqualTo(encoded);
            return encoded;
        }

        private static <T> void copy(Field.Known<T> field, MessageType.Builder to) {
            to.set(field.ie(), field.value());
        }

        /** Additions are passed over, and an IE with an unknown arm or value is kept as octets. Returns what was decoded. */
        JsonNode assertRestDecodedBy(Protocol protocol) {
            JsonNode decoded = protocol.decode(octets()).toJson();
            ObjectNode expected = (ObjectNode) value();
            expected.remove("raw");

            while (expected.findParent("unknownAdditions") != null) {
                expected.findParent("unknownAdditions").remove("unknownAdditions");
            }
            dropUnknownExtensions(expected);
            for (int i = 0; i < expected.path("protocolIEs").size(); i++) {
                ObjectNode ie = (ObjectNode) expected.get("protocolIEs").get(i);
                JsonNode unknown = ie.path("value").findValue("raw");
                if (unknown != null || ie.findValue("unknownValue") != null) {
                    JsonNode raw = decoded.get("protocolIEs").get(i).get("raw");
                    assertThat(raw.asString()).contains(unknown == null ? "" : unknown.asString());
                    ie.retain("id", "criticality").set("raw", raw);
                }
            }
            assertThat(normal(decoded)).isEqualTo(normal(expected));
            return decoded;
        }

        private static void dropUnknownExtensions(JsonNode json) {
            if (json.path("iE-Extensions").path(0).has("raw")) {
                ((ObjectNode) json).remove("iE-Extensions");
            }
            json.forEach(Vector::dropUnknownExtensions);
        }

        @Override
        public String toString() {
            return name;
        }
    }

    private Vectors() {}

    /** The octets of those that are short enough to be given in full. */
    public static List<byte[]> samples(String protocol) {
        return all(protocol).stream()
                .filter(it -> it.line().has("hex"))
                .map(it -> it.octets().toArray())
                .toList();
    }

    /** The samples in turn, each with one to three bits flipped. */
    public static Stream<byte[]> damaged(List<byte[]> samples, int count) {
        Random random = new Random(29_168);
        return IntStream.range(0, count).mapToObj(i -> {
            byte[] octets = samples.get(i % samples.size()).clone();
            for (int flips = 1 + random.nextInt(3); flips > 0; flips--) {
                octets[random.nextInt(octets.length)] ^= (byte) (1 << random.nextInt(8));
            }
            return octets;
        });
    }

    static List<Vector> all(String protocol) {
        try (InputStream in = Vectors.class.getResourceAsStream("/vectors/" + protocol + ".jsonl")) {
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
        return all("sbcap").stream()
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
