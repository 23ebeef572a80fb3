package org.cellbroadcast.release;

import java.util.ArrayList;
import java.util.List;
import tools.jackson.databind.JsonNode;

/** Compares two answers as a program would that knows only the released one's fields. */
final class JsonChanges {
    private JsonChanges() {}

    /** Lists each released value that the other answer lacks or has otherwise. Added fields are no change. */
    static List<String> between(String name, JsonNode released, JsonNode other) {
        List<String> changes = new ArrayList<>();
        if (released.isObject() && other.isObject()) {
            released.forEachEntry(
                    (field, value) -> changes.addAll(between(name + "." + field, value, other.path(field))));
        } else if (released.isArray() && other.isArray() && released.size() == other.size()) {
            for (int i = 0; i < released.size(); i++) {
                changes.addAll(between(name + "[" + i + "]", released.get(i), other.get(i)));
            }
        } else if (!released.equals(other)) {
            changes.add(name + ": released " + released + ", new " + (other.isMissingNode() ? "missing" : other));
        }
        return changes;
    }
}
