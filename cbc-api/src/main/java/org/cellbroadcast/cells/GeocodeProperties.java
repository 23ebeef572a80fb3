package org.cellbroadcast.cells;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.cellbroadcast.cells.boundaries.Feature;
import org.cellbroadcast.cells.boundaries.Features;
import org.cellbroadcast.warning.Findings;
import org.cellbroadcast.warning.Refusal;
import org.jspecify.annotations.Nullable;

/** Chooses the properties that hold the code and the name. One choice holds for a whole file. */
final class GeocodeProperties {
    /** The names that census, statistics, mapping and weather offices give their codes. */
    static final Pattern CODE = Pattern.compile("(?i)geoid\\d*|geocode|ugc|same|clc|warncellid|fips|state_zone"
            + "|(nuts|lau|gisco|emma|cntr|zone|area|region|district)_?id|nuts\\d?|gid_\\d|ars|ags|rs|insee(_\\w+)?"
            + "|iso(_?a?[23]|_?3166\\w*)?|adm0_a3|shapeiso|[a-z]{2,4}uid|[a-z]+\\d\\dcd|.*code(_?\\d+)?|code_\\w+");

    /** In the order in which they are preferred. */
    static final List<String> NAMES = List.of(
            "name",
            "name_latn",
            "countyname",
            "shapename",
            "gen",
            "nom",
            "naam",
            "nombre",
            "nome",
            "nazwa",
            "navn",
            "namn",
            "nimi",
            "bezeichnung",
            "areadesc",
            "label",
            "title");

    private static final Pattern OTHER_NAME = Pattern.compile("(?i).*name.*|.*\\d\\dnm");
    /** A code's name often stands in a property that is called almost the same. */
    private static final List<Map.Entry<String, String>> COMPANIONS = List.of(
            Map.entry("(\\d\\d)cd$", "$1nm"),
            Map.entry("^gid_0", "country"),
            Map.entry("^gid_", "name_"),
            Map.entry("^geoid", "name"),
            Map.entry("_pcode$", "_en"),
            Map.entry("(main|p)?code|u?id$", "name"),
            Map.entry("code", "naam"));

    private static final Pattern GENERATED_ID =
            Pattern.compile("(kml_|ID_)\\d+|.*\\p{L}.*\\.(\\d+|fid-.*)|https?://.*");
    /** Natural Earth writes this for a country that has no such code. */
    private static final String NO_CODE = "-99";

    private static final double MOSTLY = 0.9;
    private static final int MAX_CANDIDATES = 30;

    private final List<Feature> features;
    /** The different values of each property, in the order of the file. */
    private final Map<String, Set<String>> values = new LinkedHashMap<>();

    GeocodeProperties(List<Feature> features) {
        this.features = features;
        features.forEach(feature -> feature.properties().forEach((name, value) -> {
            Set<String> seen = values.computeIfAbsent(name, key -> new HashSet<>());
            if (!value.isEmpty() && !value.equals(NO_CODE)) {
                seen.add(value);
            }
        }));
    }

    static Optional<String> codeOf(Feature feature, String property) {
        return feature.property(property).filter(code -> !code.equals(NO_CODE));
    }

    /** Letter case and punctuation do not count in the name of a property or column. */
    static String key(String name) {
        return name.toLowerCase(Locale.ROOT).replaceAll("[^\\p{L}\\p{N}]", "");
    }

    String code(String scheme, @Nullable String asked, Findings findings) {
        if (asked != null) {
            return find(asked).orElseThrow(this::noCode);
        }
        List<String> named = Stream.of(scheme, "value", "code")
                .flatMap(name -> find(name).or(() -> first(it -> key(it).equals(key(name)))).stream())
                .toList();
        if (!named.isEmpty()) {
            return firstOf(named, findings);
        }
        Optional<String> id = find("id");
        List<String> candidates = new ArrayList<>(usualCodes());
        id.filter(it -> !isRowNumber(it)).ifPresent(it -> candidates.add(0, it));
        if (candidates.isEmpty()) {
            String last = find("name")
                    .filter(it -> isAlone(it) && id.filter(this::isNumber).isEmpty())
                    .or(() -> id)
                    .orElseThrow(this::noCode);
            findings.notice("No property looks like a code, so " + last
                    + " was taken. Name another with ?property=, one of " + Features.list(values.keySet()) + ".");
            return last;
        }
        return firstOf(candidates, findings);
    }

    private String firstOf(List<String> candidates, Findings findings) {
        String best = candidates.get(0);
        List<String> rivals = candidates.stream()
                .filter(it -> !valuesOf(it).equals(valuesOf(best)))
                .toList();
        if (!rivals.isEmpty()) {
            findings.notice("The codes were taken from " + Features.list(List.of(best)) + ". If senders use "
                    + Features.list(rivals) + ", name that with ?property=.");
        }
        return best;
    }

    /** A property that is shared by features of different names, such as their state's code, would widen an alert. */
    private List<String> usualCodes() {
        int areas = Math.min(
                features.size(),
                values.keySet().stream()
                        .filter(GeocodeProperties::isName)
                        .mapToInt(this::count)
                        .filter(count -> count > 0)
                        .max()
                        .orElse(features.size()));
        return values.keySet().stream()
                .filter(name -> CODE.matcher(name).matches() && count(name) >= MOSTLY * areas)
                .limit(MAX_CANDIDATES)
                .sorted(Comparator.comparingInt(this::count)
                        .thenComparing(name -> name.matches("(?i)gid_\\d|adm\\d_pcode") ? name : "")
                        .thenComparing(name -> companion(name).isPresent())
                        .reversed())
                .toList();
    }

    private static boolean isName(String property) {
        return NAMES.contains(property.toLowerCase(Locale.ROOT))
                || OTHER_NAME.matcher(property).matches();
    }

    /** Map servers and converters number the features, and call that number their id. */
    private boolean isRowNumber(String id) {
        Set<String> ids = valuesOf(id);
        return ids.stream().allMatch(GENERATED_ID.asMatchPredicate())
                || (isNumber(id) && (ids.contains("0") || ids.contains("1")))
                || first(it -> it.matches("(?i)(ogc_)?fid|objectid")
                                && isNumber(it)
                                && valuesOf(it).equals(ids))
                        .isPresent();
    }

    private boolean isNumber(String property) {
        return valuesOf(property).stream().allMatch(it -> it.matches("0|[1-9]\\d*"));
    }

    /** Shapes that were drawn by hand have nothing but a name. */
    private boolean isAlone(String name) {
        return first(it -> !it.equals(name) && !it.matches("(?i)id|description|(fill|stroke|style).*"))
                .isEmpty();
    }

    Optional<String> name(String codeProperty, @Nullable String asked) {
        if (asked != null) {
            return Optional.of(find(asked)
                    .orElseThrow(
                            () -> Refusal.invalid("nameProperty", "must be one of " + Features.list(values.keySet()))));
        }
        return companion(codeProperty)
                .or(() -> NAMES.stream()
                        .flatMap(name -> values.keySet().stream().filter(name::equalsIgnoreCase))
                        .filter(it -> count(it) > 0 && !valuesOf(it).equals(valuesOf(codeProperty)))
                        .findFirst())
                .or(() -> values.keySet().stream()
                        .filter(it -> isName(it) && count(it) > 0 && 2 * count(it) >= count(codeProperty))
                        .max(Comparator.comparingInt(this::count)));
    }

    private Optional<String> companion(String code) {
        String lower = code.toLowerCase(Locale.ROOT);
        return COMPANIONS.stream()
                .map(rule -> lower.replaceFirst(rule.getKey(), rule.getValue()))
                .filter(name -> !name.equals(lower) && !name.equals("name"))
                .flatMap(name -> find(name).stream())
                .findFirst();
    }

    private Optional<String> find(String name) {
        return count(name) > 0 ? Optional.of(name) : first(name::equalsIgnoreCase);
    }

    private Optional<String> first(Predicate<String> test) {
        return values.keySet().stream().filter(it -> count(it) > 0).filter(test).findFirst();
    }

    private int count(String property) {
        return valuesOf(property).size();
    }

    private Set<String> valuesOf(String property) {
        return values.getOrDefault(property, Set.of());
    }

    private Refusal noCode() {
        return Refusal.invalid(
                features.get(0).place(),
                values.isEmpty()
                        ? "has no code, and no properties that could hold one"
                        : "has no code; name the property that holds it with ?property=, one of "
                                + Features.list(values.keySet()));
    }
}
