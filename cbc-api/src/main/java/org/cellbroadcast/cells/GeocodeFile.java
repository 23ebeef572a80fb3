package org.cellbroadcast.cells;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvRecord;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.LongStream;
import org.cellbroadcast.area.CellId;
import org.cellbroadcast.area.TargetSet;
import org.cellbroadcast.area.TrackingArea;
import org.cellbroadcast.cells.boundaries.Crs;
import org.cellbroadcast.text.Json;
import org.cellbroadcast.text.TextInput;
import org.cellbroadcast.warning.Findings;
import org.cellbroadcast.web.ApiException;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.JsonNode;

/** Reads the geocodes of one scheme: boundaries from a GeoJSON FeatureCollection, or cell lists from CSV. */
final class GeocodeFile {
    private static final int MAX_ENTRIES = 200_000;

    record Entry(String value, @Nullable String geometry, TargetSet targets) {}

    /** What the sender says about the file. */
    record Options(
            String scheme,
            @Nullable String property,
            @Nullable String nameProperty,
            @Nullable String layer,
            @Nullable Charset charset) {}

    record Contents(
            List<GeocodeRow> rows,
            String format,
            @Nullable String layer,
            String property,
            @Nullable String nameProperty,
            int skipped,
            List<BoundaryFault.FeatureCount> causes,
            Findings findings) {}

    private final List<Entry> entries = new ArrayList<>();
    private final Findings findings = new Findings();

    private GeocodeFile() {}

    /** The property is the one of each feature that holds its code. */
    static List<Entry> read(InputStream body, String scheme, @Nullable String property) {
        GeocodeFile file = new GeocodeFile();
        try (BufferedReader text = new BufferedReader(new TextInput(body, null))) {
            text.mark(1 << 16);
            char[] start = new char[1000];
            String head = new String(start, 0, Math.max(0, text.read(start)));
            text.reset();
            if (head.stripLeading().startsWith("{")) {
                file.boundaries(text, property == null ? List.of(scheme, "value", "code", "id") : List.of(property));
            } else {
                file.cellLists(text, head.lines().findFirst().orElse("").replaceAll("[^,;\t]", "") + ",");
            }
        } catch (IOException | UncheckedIOException | CsvParseException e) {
            throw CellFile.unreadable(e);
        } catch (JacksonException e) {
            throw new ApiException(
                    HttpStatus.BAD_REQUEST, "body", Json.explain(e).message());
        }
        if (file.entries.isEmpty() && file.findings.problems().isEmpty()) {
            file.findings.problem(
                    "body",
                    "holds no geocode; send a GeoJSON FeatureCollection, or CSV with the columns value and cell");
        }
        file.findings.refuseIfFaulty();
        return file.entries;
    }

    /** One feature at a time, since a country's boundaries as one tree would take gigabytes. */
    private void boundaries(Reader text, List<String> properties) {
        try (JsonParser json = Json.MAPPER
                .reader()
                .without(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
                .createParser(text)) {
            json.nextToken();
            for (String member = json.nextName(); member != null; member = json.nextName()) {
                if (json.nextToken() == JsonToken.START_ARRAY && member.equals("features")) {
                    for (int i = 0; json.nextToken() != JsonToken.END_ARRAY && !findings.isFull(); i++) {
                        JsonNode feature = json.readValueAsTree();
                        findings.check("features[" + i + "]", () -> boundary(feature, properties))
                                .ifPresent(this::add);
                    }
                    findings.refuseIfFaulty();
                } else if (member.equals("crs")) {
                    findings.check("crs", () -> {
                        Crs.check(json);
                        return json;
                    });
                    findings.refuseIfFaulty();
                } else {
                    json.skipChildren();
                }
            }
        }
    }

    private static Entry boundary(JsonNode feature, List<String> names) {
        JsonNode properties = feature.path("properties");
        JsonNode code = names.stream()
                .flatMap(name -> properties
                        .propertyStream()
                        .filter(it -> it.getKey().equalsIgnoreCase(name))
                        .map(Map.Entry::getValue))
                .findFirst()
                .orElse(names.contains("id") ? feature.path("id") : properties.path(names.get(0)));
        if (!code.isString() && !code.isIntegralNumber()) {
            throw new IllegalArgumentException("has no code; name the property that holds it with ?property=, one of "
                    + properties.propertyNames());
        }
        GeoJson.polygons(feature);
        return new Entry(
                Geocodes.checked(code.asString()), feature.path("geometry").toString(), TargetSet.EMPTY);
    }

    private void cellLists(Reader text, String separators) {
        Map<String, LongStream.Builder> lists = new LinkedHashMap<>();
        List<String> header = List.of();
        for (CsvRecord row : CellFile.csv(separators.charAt(0)).ofCsvRecord(text)) {
            List<String> fields = row.getFields().stream().map(String::strip).toList();
            if (header.isEmpty()) {
                header = fields.stream()
                        .map(name -> name.toLowerCase(Locale.ROOT))
                        .toList();
                if (!header.containsAll(List.of("value", "cell"))) {
                    return;
                }
            } else if (!fields.stream().allMatch(String::isEmpty)) {
                String value = field(fields, header.indexOf("value"));
                String target = field(fields, header.indexOf("cell"));
                findings.check(
                        "line " + row.getStartingLineNumber(),
                        () -> lists.computeIfAbsent(Geocodes.checked(value), key -> LongStream.builder())
                                .add(
                                        target.matches("(?i)[a-z]+-[tl]a:.*")
                                                ? TrackingArea.parse(target).key()
                                                : CellId.parse(target).key()));
            }
        }
        lists.forEach((value, keys) -> add(new Entry(value, null, TargetSet.ofKeys(keys.build()))));
    }

    private static String field(List<String> fields, int position) {
        return position < fields.size() ? fields.get(position) : "";
    }

    private void add(Entry entry) {
        if (entries.size() == MAX_ENTRIES) {
            throw new ApiException(
                    HttpStatus.CONTENT_TOO_LARGE, "body", "holds more than " + MAX_ENTRIES + " geocodes");
        }
        entries.add(entry);
    }
}
