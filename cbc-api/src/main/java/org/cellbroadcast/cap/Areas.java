package org.cellbroadcast.cap;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.cellbroadcast.area.Area;
import org.cellbroadcast.area.Inventory;
import org.cellbroadcast.area.Shape;
import org.cellbroadcast.cells.GeoJson;
import org.cellbroadcast.cells.Geocodes;
import org.cellbroadcast.warning.Findings;
import org.cellbroadcast.warning.Refusal;
import org.cellbroadcast.warnings.AreaRequest;

/**
 * Reads the areas of one message. A part that cannot be used is left out and named; nothing ever takes its place, so
 * the result can only be smaller than what the sender meant.
 */
final class Areas {
    private static final int MAX_GEOCODES = 10_000;

    private final Inventory inventory;
    private final Geocodes geocodes;
    private final Findings findings;
    private final Set<String> leftOut = new LinkedHashSet<>();
    /** Senders repeat their shapes for each language. */
    private final Map<Area, Boolean> coverage = new HashMap<>();

    Areas(Alert alert, Inventory inventory, Geocodes geocodes, Findings findings) {
        this.inventory = inventory;
        this.geocodes = geocodes;
        this.findings = findings;
        List<Xml> all = alert.xml().all("info").stream()
                .flatMap(info -> info.all("area").stream())
                .toList();
        long points = all.stream()
                .mapToLong(area -> area.all("circle").size()
                        + area.all("polygon").stream()
                                .flatMapToInt(it -> it.text().chars())
                                .filter(c -> c == ',')
                                .count())
                .sum();
        if (points > GeoJson.MAX_POINTS
                || all.stream().mapToInt(area -> area.all("geocode").size()).sum() > MAX_GEOCODES
                || all.stream()
                                .mapToInt(area -> area.all("polygon").size()
                                        + area.all("circle").size())
                                .sum()
                        > GeoJson.MAX_SHAPES) {
            throw Refusal.invalid(
                    "area",
                    "a message has at most " + GeoJson.MAX_POINTS + " points, " + GeoJson.MAX_SHAPES + " shapes and "
                            + MAX_GEOCODES + " geocodes");
        }
    }

    Place of(Info info) {
        if (info.xml().all("area").isEmpty()) {
            leftOut.add(info.field() + " has no area");
        }
        return Place.union(info.xml().all("area").stream().map(this::of).toList());
    }

    /** The first few parts that were not used, with the reasons. */
    String leftOut() {
        return leftOut.stream().limit(8).collect(joining("; "))
                + (leftOut.size() > 8 ? "; and " + (leftOut.size() - 8) + " more" : "");
    }

    private Place of(Xml area) {
        String name = "'" + CapShapes.brief(area.text("areaDesc")) + "'";
        List<Place> parts = new ArrayList<>();
        for (String kind : List.of("polygon", "circle")) {
            List<String> drawn = area.all(kind).stream()
                    .map(Xml::text)
                    .filter(text -> !text.isEmpty())
                    .toList();
            for (int i = 0; i < drawn.size(); i++) {
                parts.add(shape(kind, drawn.get(i), kind + " " + (i + 1) + " of " + name));
            }
        }
        // Geocodes list every district that the shapes touch, so they do not stand in even for shapes that are broken.
        if (parts.isEmpty()) {
            area.pairs("geocode")
                    .forEach(code -> parts.add(geocode(
                            code,
                            "geocode " + CapShapes.brief(code.name()) + " " + CapShapes.brief(code.value()) + " of "
                                    + name)));
        }
        if (parts.isEmpty()) {
            leftOut.add(name + " is only a place name");
        }
        return Place.union(parts);
    }

    private Place shape(String kind, String text, String what) {
        try {
            Shape shape = kind.equals("polygon") ? CapShapes.polygon(text) : CapShapes.circle(text);
            return new Place(Set.of(shape), Set.of(), isCovered(Area.of(shape), what));
        } catch (IllegalArgumentException e) {
            leftOut.add(what + ": " + e.getMessage());
            return Place.NONE;
        }
    }

    private Place geocode(Xml.Pair code, String what) {
        Optional<Area> area = geocodes.find(code.name(), code.value(), findings);
        if (area.isEmpty()) {
            leftOut.add(what + " is not known");
            return Place.NONE;
        }
        return new Place(
                Set.of(), Set.of(new AreaRequest.Geocode(code.name(), code.value())), isCovered(area.get(), what));
    }

    private boolean isCovered(Area area, String what) {
        boolean covered = coverage.computeIfAbsent(
                area, it -> !inventory.resolve(it).footprint().isEmpty());
        if (!covered) {
            leftOut.add("no cell covers " + what);
        }
        return covered;
    }
}
