package org.cellbroadcast.cells;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.cellbroadcast.cells.boundaries.Feature;

/**
 * The US National Weather Service's alerts name a zone as ALZ001 and a county as ALC001, but its shapefiles hold only
 * the parts of those codes. This adds the property UGC that they lack.
 */
final class UgcCodes {
    static final String SCHEME = "UGC";

    private UgcCodes() {}

    static List<Feature> addedTo(List<Feature> features) {
        return features.stream()
                .map(feature -> code(feature).map(code -> with(feature, code)).orElse(feature))
                .toList();
    }

    private static Optional<String> code(Feature feature) {
        Optional<String> zone =
                feature.property("ZONE").filter(it -> it.matches("\\d{3}")).map(it -> "Z" + it);
        Optional<String> county =
                feature.property("FIPS").filter(it -> it.matches("\\d{5}")).map(it -> "C" + it.substring(2));
        return feature.property("STATE")
                .filter(state ->
                        state.matches("[A-Z]{2}") && feature.property(SCHEME).isEmpty())
                .flatMap(state -> zone.or(() -> county).map(state::concat));
    }

    private static Feature with(Feature feature, String code) {
        Map<String, String> properties = new LinkedHashMap<>(feature.properties());
        properties.put(SCHEME, code);
        return new Feature(feature.place(), properties, feature.polygons(), feature.hasPoints(), feature.hasLines());
    }
}
