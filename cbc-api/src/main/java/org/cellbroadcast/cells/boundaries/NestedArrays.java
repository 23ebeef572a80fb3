package org.cellbroadcast.cells.boundaries;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;

/**
 * The {@code coordinates} or {@code arcs} of a geometry. They may come before the type that says how deep they are
 * nested, so they are read as they stand.
 *
 * @param run the positions or arc numbers, if this is an innermost list of them
 */
record NestedArrays(@Nullable Ring run, List<NestedArrays> lists) {
    static final NestedArrays EMPTY = new NestedArrays(null, List.of());
    private static final NestedArrays UNREADABLE = new NestedArrays(Ring.unreadable(), List.of());

    static NestedArrays ofPositions(JsonParser json, Features features) {
        return read(json, features, false);
    }

    /** Each arc's number stands as the x of a position. */
    static NestedArrays ofArcNumbers(JsonParser json, Features features) {
        return read(json, features, true);
    }

    private static NestedArrays read(JsonParser json, Features features, boolean arcNumbers) {
        if (json.currentToken() != JsonToken.START_ARRAY) {
            json.skipChildren();
            return json.currentToken() == JsonToken.VALUE_NULL ? EMPTY : UNREADABLE;
        }
        json.nextToken();
        return rest(json, features, arcNumbers);
    }

    /** Reads a list from its first item on. */
    private static NestedArrays rest(JsonParser json, Features features, boolean arcNumbers) {
        features.countPart();
        Ring run = new Ring();
        List<NestedArrays> lists = new ArrayList<>();
        for (JsonToken item = json.currentToken(); item != JsonToken.END_ARRAY; item = json.nextToken()) {
            if (arcNumbers && item.isNumeric()) {
                features.addPoint(run, json.getDoubleValue(), 0);
            } else if (item != JsonToken.START_ARRAY) {
                features.countPart();
                json.skipChildren();
                lists.add(UNREADABLE);
            } else if (json.nextToken().isNumeric() && !arcNumbers) {
                position(json, run, features);
            } else {
                lists.add(rest(json, features, arcNumbers));
            }
        }
        return run.size() == 0
                ? new NestedArrays(null, lists)
                : lists.isEmpty() ? new NestedArrays(run, lists) : UNREADABLE;
    }

    /** A height and a measure may follow the latitude. More numbers than that are several positions run together. */
    private static void position(JsonParser json, Ring run, Features features) {
        double x = json.getDoubleValue();
        double y = json.nextToken().isNumeric() ? json.getDoubleValue() : Double.NaN;
        for (int index = 1; json.currentToken() != JsonToken.END_ARRAY; json.nextToken()) {
            if (++index > 4 || json.currentToken().isStructStart()) {
                y = Double.NaN;
            }
            json.skipChildren();
        }
        features.addPoint(run, x, y);
    }

    Ring ring() {
        return run != null ? run : lists.isEmpty() ? new Ring() : Ring.unreadable();
    }

    /** Its items, of which there is one unreadable if it is nested less deeply than its type demands. */
    <T> List<T> map(Function<NestedArrays, T> reader) {
        return (run == null ? lists : List.of(UNREADABLE)).stream().map(reader).toList();
    }
}
