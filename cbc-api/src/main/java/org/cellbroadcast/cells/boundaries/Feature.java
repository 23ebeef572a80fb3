package org.cellbroadcast.cells.boundaries;

import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * One shape with its properties, as a file has it. Nothing about the shape has been checked.
 *
 * @param place where the file has it, such as {@code features[3]}
 * @param polygons each is its outer ring and then its holes
 */
public record Feature(
        String place, Map<String, String> properties, List<List<Ring>> polygons, boolean hasPoints, boolean hasLines) {

    /** Letter case counts only between two properties that differ in nothing else. */
    public Optional<String> property(String name) {
        return Optional.ofNullable(properties.get(name))
                .or(() -> properties.entrySet().stream()
                        .filter(it -> it.getKey().equalsIgnoreCase(name))
                        .map(Map.Entry::getValue)
                        .findFirst())
                .filter(value -> !value.isEmpty());
    }
}
