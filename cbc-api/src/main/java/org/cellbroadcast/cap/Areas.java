package org.cellbroadcast.cap;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cellbroadcast.area.Area;
import org.cellbroadcast.area.Inventory;
import org.cellbroadcast.area.Overlay;
import org.cellbroadcast.area.Shape;
import org.cellbroadcast.area.TargetSet;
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

    /** Each hole is tried on each shape of its area. */
    private static final int MAX_HOLES_TIMES_SHAPES = 100_000;

    /** The geocodes of one scheme in an area. */
    private record Scheme(List<Xml.Pair> codes, double shareKnown, Place place) {}

    private final AreaRules rules;
    private final Inventory inventory;
    private final Geocodes geocodes;
    private final Set<String> leftOut = new LinkedHashSet<>();

    /** Senders repeat their shapes and geocodes for each language. */
    private final Map<Area, Boolean> coverage = new HashMap<>();

    private final Map<Xml.Pair, Place> byGeocode = new HashMap<>();

    private boolean lacksGeocodes;

    Areas(Alert alert, AreaRules rules, Inventory inventory, Geocodes geocodes) {
        this.rules = rules;
        this.inventory = inventory;
        this.geocodes = geocodes;
        List<Xml> all = alert.xml().all("info").stream()
                .flatMap(info -> info.all("area").stream())
                .toList();
        List<Xml.Pair> codes =
                all.stream().flatMap(area -> area.pairs("geocode").stream()).toList();
        List<String> drawn = Stream.concat(
                        all.stream()
                                .flatMap(
                                        area -> Stream.of("polygon", "circle").flatMap(kind -> area.all(kind).stream()))
                                .map(Xml::text),
                        codes.stream().filter(rules::isHole).map(Xml.Pair::value))
                .toList();
        long points =
                drawn.stream().flatMapToInt(String::chars).filter(c -> c == ',').count();
        if (points > GeoJson.MAX_POINTS || codes.size() > MAX_GEOCODES || drawn.size() > GeoJson.MAX_SHAPES) {
            throw Refusal.invalid(
                    "area",
                    "a message has at most " + GeoJson.MAX_POINTS + " points, " + GeoJson.MAX_SHAPES + " shapes and "
                            + MAX_GEOCODES + " geocodes");
        }
    }

    Inventory inventory() {
        return inventory;
    }

    Place of(Info info) {
        List<Xml> meant = rules.meant(info.xml().all("area"));
        if (meant.isEmpty()) {
            leftOut.add(info.field() + " has no area");
        }
        return Place.union(meant.stream().map(this::of).toList());
    }

    /** Whether an area that has been read has lost a geocode that is not known. */
    boolean lacksGeocodes() {
        return lacksGeocodes;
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
        List<Xml.Pair> codes = area.pairs("geocode");
        // Geocodes list every district that the shapes touch, so they do not stand in even for shapes that are broken.
        Place place = parts.isEmpty()
                ? finest(codes.stream().filter(it -> !rules.isHole(it)).toList(), name)
                : Place.union(parts);
        List<String> holes =
                codes.stream().filter(rules::isHole).map(Xml.Pair::value).toList();
        return holes.isEmpty() || place.isEmpty() ? place : without(holes, place, name);
    }

    private Place shape(String kind, String text, String what) {
        try {
            return reported(placeOf(kind.equals("polygon") ? CapShapes.polygon(text) : CapShapes.circle(text)), what);
        } catch (IllegalArgumentException e) {
            leftOut.add(what + ": " + e.getMessage());
            return Place.NONE;
        }
    }

    /** Without a hole that cannot be cut the area would be too wide, so then none of it is used. */
    private Place without(List<String> holes, Place place, String name) {
        try {
            if (!place.isDrawn()) {
                throw new IllegalArgumentException("it cannot be cut out of a list of cells");
            }
            if ((long) holes.size() * place.outlines().size() > MAX_HOLES_TIMES_SHAPES) {
                throw Refusal.invalid(
                        "area", "the holes of an area times its shapes come to at most " + MAX_HOLES_TIMES_SHAPES);
            }
            List<Shape> left = Overlay.without(
                    place.outlines(), holes.stream().map(CapShapes::polygon).toList());
            return reported(Place.union(left.stream().map(this::placeOf).toList()), "what the holes leave of " + name);
        } catch (IllegalArgumentException e) {
            leftOut.add("a hole of " + name + ": " + e.getMessage());
            return Place.NONE;
        }
    }

    /**
     * The schemes in one area describe the same place, as a forecast zone and the counties that it touches do. The one that
     * is best known here counts, and of several the one with the fewest cells.
     */
    private Place finest(List<Xml.Pair> codes, String name) {
        Map<String, List<Xml.Pair>> schemes = codes.stream()
                .collect(groupingBy(
                        code -> code.name().toUpperCase(Locale.ROOT), LinkedHashMap::new, Collectors.toList()));
        Optional<Scheme> best = schemes.values().stream()
                .map(this::scheme)
                .filter(scheme -> scheme.shareKnown > 0)
                .min(Comparator.comparingDouble((Scheme scheme) -> -scheme.shareKnown)
                        .thenComparingInt(
                                scheme -> scheme.place.cells(inventory).size())
                        .thenComparingDouble(scheme -> Overlay.size(scheme.place.outlines())));
        if (codes.isEmpty()) {
            leftOut.add(name + " is only a place name");
        }
        for (Xml.Pair code : best.map(Scheme::codes).orElse(codes)) {
            String what =
                    "geocode " + CapShapes.brief(code.name()) + " " + CapShapes.brief(code.value()) + " of " + name;
            if (placeOf(code).isEmpty()) {
                leftOut.add(what + " is not known");
                lacksGeocodes = true;
            } else {
                reported(placeOf(code), what);
            }
        }
        return best.map(Scheme::place).orElse(Place.NONE);
    }

    private Scheme scheme(List<Xml.Pair> codes) {
        List<Place> known = codes.stream()
                .map(this::placeOf)
                .filter(place -> !place.isEmpty())
                .toList();
        return new Scheme(codes, (double) known.size() / codes.size(), Place.union(known));
    }

    private Place placeOf(Xml.Pair code) {
        return byGeocode.computeIfAbsent(
                code,
                key -> geocodes.find(code.name(), code.value(), new Findings())
                        .map(area ->
                                placeOf(area, Set.of(), Set.of(new AreaRequest.Geocode(code.name(), code.value()))))
                        .orElseGet(() -> rules.isWholeNetwork(code)
                                ? placeOf(Area.WHOLE_NETWORK, Set.of(), Set.of())
                                : Place.NONE));
    }

    private Place placeOf(Shape shape) {
        return placeOf(Area.of(shape), Set.of(shape), Set.of());
    }

    private Place placeOf(Area area, Set<Shape> shapes, Set<AreaRequest.Geocode> codes) {
        boolean covered = coverage.computeIfAbsent(
                area, it -> !inventory.resolve(it).footprint().isEmpty());
        return new Place(shapes, codes, TargetSet.EMPTY, Set.of(area), covered);
    }

    private Place reported(Place place, String what) {
        if (!place.covered()) {
            leftOut.add("no cell covers " + what);
        }
        return place;
    }
}
