package org.cellbroadcast.cells;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.cellbroadcast.cells.boundaries.Feature;
import org.cellbroadcast.cells.boundaries.Features;
import org.cellbroadcast.cells.boundaries.Ring;
import org.cellbroadcast.text.Words;
import org.cellbroadcast.warning.Findings;
import org.cellbroadcast.warning.Problem;
import org.cellbroadcast.warning.Refusal;
import org.jspecify.annotations.Nullable;

/** Makes geocodes of a file's features. A few bad ones are left out and counted; a file of mostly bad ones is refused. */
final class BoundaryImport {
    private static final int EXAMPLES_IN_NOTICE = 5;
    /** When so many features, and a tenth of all, are out of range, the others are in range only by chance. */
    private static final int MANY_OUT_OF_RANGE = 10;

    /** Sound files have these: a district with no land, an islet that generalisation has flattened, and Antarctica. */
    private static final Set<BoundaryFault> USUAL =
            Set.of(BoundaryFault.EMPTY, BoundaryFault.COLLAPSED, BoundaryFault.AROUND_POLE);

    private final Findings findings;
    private final List<GeocodeRow> rows = new ArrayList<>();
    private final Map<String, String> firstNames = new HashMap<>();
    private final Map<BoundaryFault, List<String>> faulty = new EnumMap<>(BoundaryFault.class);
    private final Map<BoundaryFault, Problem> firstProblems = new EnumMap<>(BoundaryFault.class);
    private int loaded;
    private int bad;

    private BoundaryImport(Findings findings) {
        this.findings = findings;
    }

    static GeocodeFile.Contents read(String format, Features file, GeocodeFile.Options options, Findings findings) {
        List<Feature> features = options.scheme().equals(UgcCodes.SCHEME) ? UgcCodes.addedTo(file.all()) : file.all();
        List<Feature> areas =
                features.stream().filter(it -> !it.polygons().isEmpty()).toList();
        if (areas.isEmpty()) {
            throw Refusal.invalid(Stream.concat(Stream.of("holds no polygon."), findings.notices().stream())
                    .map(message -> new Problem("body", message))
                    .toList());
        }
        GeocodeProperties properties = new GeocodeProperties(areas);
        String code = properties.code(options.scheme(), options.property(), findings);
        Optional<String> name = properties.name(code, options.nameProperty());
        BoundaryImport reader = new BoundaryImport(findings);
        for (Feature feature : features) {
            reader.add(
                    feature,
                    code(feature, code),
                    name.flatMap(feature::property).orElse(null));
        }
        reader.refuseIfMostlyBad(features.size());
        return new GeocodeFile.Contents(
                reader.rows,
                format,
                file.layer(),
                code,
                name.orElse(null),
                features.size() - reader.loaded,
                reader.reportCauses(),
                findings);
    }

    private static @Nullable String code(Feature feature, String property) {
        try {
            return GeocodeProperties.codeOf(feature, property)
                    .map(Geocodes::checked)
                    .orElse(null);
        } catch (IllegalArgumentException notPrintable) {
            return null;
        }
    }

    private void add(Feature feature, @Nullable String code, @Nullable String name) {
        BoundaryCleaner cleaner = new BoundaryCleaner(GeoJson.MAX_POINTS);
        List<List<Ring>> polygons = feature.polygons().stream()
                .flatMap(polygon -> cleaner.clean(polygon).stream())
                .toList();
        Set<BoundaryFault> faults = cleaner.faults();
        if (feature.hasPoints() || feature.hasLines()) {
            faults.add(BoundaryFault.NOT_AN_AREA);
        }
        if (polygons.isEmpty()) {
            if (faults.isEmpty()) {
                faults.add(BoundaryFault.EMPTY);
            }
            // Maps often have a point for each label, which says nothing about the quality of their boundaries.
            boolean label = feature.hasPoints()
                    && !feature.hasLines()
                    && feature.polygons().isEmpty();
            bad += (label || USUAL.containsAll(faults)) ? 0 : 1;
        } else if (code == null) {
            faults.add(BoundaryFault.NO_CODE);
            bad++;
        } else {
            rows.addAll(GeocodeRow.of(code, firstNames.computeIfAbsent(code, key -> name), polygons));
            loaded++;
        }
        for (BoundaryFault fault : faults) {
            faulty.computeIfAbsent(fault, key -> new ArrayList<>()).add(code == null ? feature.place() : code);
            Problem problem = new Problem(feature.place(), (code == null ? "" : code + ": ") + fault.message);
            firstProblems.putIfAbsent(fault, problem);
            findings.problem(problem.field(), problem.message());
        }
    }

    private void refuseIfMostlyBad(int features) {
        int outOfRange =
                faulty.getOrDefault(BoundaryFault.OUT_OF_RANGE, List.of()).size();
        if (loaded == 0 || bad > loaded || outOfRange >= Math.max(MANY_OUT_OF_RANGE, (loaded + bad) / 10)) {
            List<Problem> problems = new ArrayList<>();
            problems.add(new Problem(
                    "body",
                    (features - loaded) + " of " + features + " features cannot be loaded, so the file is refused"));
            faulty.forEach((fault, where) -> problems.add(new Problem("body", summary(fault, where))));
            problems.addAll(findings.problems());
            throw Refusal.invalid(problems);
        }
    }

    private List<BoundaryFault.FeatureCount> reportCauses() {
        List<BoundaryFault.FeatureCount> counts = new ArrayList<>();
        faulty.forEach((fault, where) -> {
            counts.add(new BoundaryFault.FeatureCount(
                    Words.of(fault), where.size(), requireNonNull(firstProblems.get(fault))));
            findings.notice(summary(fault, where));
        });
        return counts;
    }

    private static String summary(BoundaryFault fault, List<String> where) {
        return (where.size() == 1 ? "Once" : where.size() + " times") + ", " + fault.message + ": "
                + String.join(", ", where.subList(0, Math.min(EXAMPLES_IN_NOTICE, where.size())))
                + (where.size() > EXAMPLES_IN_NOTICE ? " and more." : ".");
    }
}
