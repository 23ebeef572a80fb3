package org.cellbroadcast.cells.boundaries;

import java.io.FilterReader;
import java.io.IOException;
import java.io.Reader;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.cellbroadcast.text.Json;
import org.cellbroadcast.warning.Refusal;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.StreamReadConstraints;
import tools.jackson.core.exc.StreamReadException;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.core.json.JsonReadFeature;

/**
 * Reads GeoJSON (RFC 7946), sequences of it (RFC 8142) and TopoJSON. It reads token by token, since a country's
 * boundaries as one tree would take gigabytes.
 */
public final class JsonBoundaries {
    private static final char RECORD_SEPARATOR = 0x1E;
    private static final Set<String> SINGLE_MEMBERS =
            Set.of("type", "id", "properties", "geometry", "geometries", "coordinates", "arcs", "objects", "transform");

    /** Python writes NaN for a missing property. */
    private static final JsonFactory FACTORY = JsonFactory.builder()
            .streamReadConstraints(StreamReadConstraints.builder()
                    .maxNestingDepth(Json.MAX_DEPTH)
                    .maxStringLength(1 << 20)
                    .build())
            .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
            .build();

    private final JsonParser json;
    private final Features features;
    private Topology topology = new Topology();
    private boolean inTopology;
    private String format = "GeoJSON";

    private JsonBoundaries(JsonParser json, Features features) {
        this.json = json;
        this.features = features;
    }

    /** Returns the name of the format that it found. */
    public static String read(Reader text, Features features) {
        try (JsonParser json = FACTORY.createParser(ObjectReadContext.empty(), withoutRecordSeparators(text))) {
            JsonBoundaries reader = new JsonBoundaries(json, features);
            while (json.nextToken() != null) {
                if (json.currentToken().isScalarValue()) {
                    throw new StreamReadException(json, "expected an object or a list");
                }
                reader.topology = new Topology();
                reader.readFeatures();
            }
            return reader.format;
        }
    }

    private static Reader withoutRecordSeparators(Reader text) {
        return new FilterReader(text) {
            @Override
            public int read(char[] buffer, int offset, int length) throws IOException {
                int count = super.read(buffer, offset, length);
                for (int i = offset; i < offset + count; i++) {
                    buffer[i] = buffer[i] == RECORD_SEPARATOR ? ' ' : buffer[i];
                }
                return count;
            }
        };
    }

    /** Reads a feature, a collection, or a list of those. */
    private void readFeatures() {
        if (json.currentToken() == JsonToken.START_ARRAY) {
            while (json.nextToken() != JsonToken.END_ARRAY) {
                readFeatures();
            }
            return;
        }
        JsonObject object = object();
        if (object.is("topology")) {
            format = "TopoJSON";
            topology.addTo(features, object.arcs);
        } else if (!object.hasFeatures) {
            features.add(object.feature(
                    "features[" + features.all().size() + "]", it -> it.coordinates, NestedArrays::ring));
        }
    }

    /** Anything but an object is read as an empty one. */
    private JsonObject object() {
        features.countPart();
        JsonObject object = new JsonObject();
        Set<String> seen = new HashSet<>();
        eachMember(name -> {
            if (SINGLE_MEMBERS.contains(name) && !seen.add(name)) {
                throw repeated(name);
            }
            member(object, name);
        });
        return object;
    }

    private void member(JsonObject object, String name) {
        switch (name) {
            case "type" -> object.type = scalar();
            case "id" -> object.id = scalar();
            case "properties" -> eachMember(property -> property(object.properties, property));
            case "geometry" -> object.parts.add(object());
            case "geometries" -> eachItem(() -> object.parts.add(object()));
            case "coordinates" -> object.coordinates = NestedArrays.ofPositions(json, features);
            case "features" -> {
                object.hasFeatures = true;
                eachItem(this::readFeatures);
            }
            case "crs" -> crs();
            case "arcs" ->
                object.arcs = inTopology
                        ? NestedArrays.ofArcNumbers(json, features)
                        : NestedArrays.ofPositions(json, features);
            case "objects" -> layers();
            case "transform" -> transform();
            case "rings" -> throw Refusal.invalid("body", "is Esri JSON; ask the service for GeoJSON, with f=geojson");
            default -> json.skipChildren();
        }
    }

    private void property(Map<String, String> properties, String name) {
        if (properties.containsKey(name)) {
            throw repeated(name);
        }
        features.addProperty(properties, name, scalar());
    }

    private void crs() {
        try {
            Crs.check(json);
        } catch (IllegalArgumentException e) {
            throw Refusal.invalid("crs", String.valueOf(e.getMessage()));
        }
    }

    private void layers() {
        inTopology = true;
        eachMember(name -> {
            if (topology.layers.put(name, object()) != null) {
                throw repeated(name);
            }
        });
        inTopology = false;
    }

    private void transform() {
        Map<String, Ring> pairs = new HashMap<>();
        eachMember(name ->
                pairs.put(name, NestedArrays.ofArcNumbers(json, features).ring()));
        topology.transform = pairs;
    }

    /** The text of a string or a whole number, and else an empty text. */
    private String scalar() {
        JsonToken token = json.currentToken();
        json.skipChildren();
        return token == JsonToken.VALUE_STRING
                ? json.getString()
                : token.isNumeric() ? Features.wholeNumber(json.getString()) : "";
    }

    private void eachMember(Consumer<String> reader) {
        if (json.currentToken() != JsonToken.START_OBJECT) {
            json.skipChildren();
            return;
        }
        for (String name = json.nextName(); name != null; name = json.nextName()) {
            json.nextToken();
            reader.accept(name);
        }
    }

    private void eachItem(Runnable reader) {
        if (json.currentToken() != JsonToken.START_ARRAY) {
            json.skipChildren();
            return;
        }
        while (json.nextToken() != JsonToken.END_ARRAY) {
            reader.run();
        }
    }

    /** The parser's own check would remember every name, also of the members that are passed over. */
    private StreamReadException repeated(String name) {
        return new StreamReadException(json, "the member " + name + " stands twice");
    }
}
