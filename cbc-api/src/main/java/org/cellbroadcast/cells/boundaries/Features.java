package org.cellbroadcast.cells.boundaries;

import static java.util.stream.Collectors.joining;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.cellbroadcast.warning.Findings;
import org.cellbroadcast.warning.Refusal;
import org.cellbroadcast.web.ApiException;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;

/** Collects what a reader finds in one file, and refuses the file as soon as it passes a limit. */
public final class Features {
    public static final int MAX_FEATURES = 200_000;
    static final int MAX_POINTS = 10_000_000;
    static final int MAX_POLYGON_POINTS = 2_000_000;
    static final int MAX_PARTS = 5_000_000;

    /** One more than a code may have, so that a longer one is refused and not cut. */
    private static final int MAX_VALUE_CHARS = 201;

    private static final int HEAP_BYTES_PER_POINT = 24;
    private static final int HEAP_BYTES_PER_PART = 150;
    /** Checking a polygon takes several objects for each of its points, but only for one polygon at a time. */
    private static final int HEAP_BYTES_PER_WORKING_POINT = 250;

    private static final Pattern NUMBER = Pattern.compile("[-+]?\\d{1,40}(\\.\\d{0,40})?([eE][-+]?0?\\d{1,2})?");

    private final List<Feature> all = new ArrayList<>();
    private final Findings findings;
    private final @Nullable String askedLayer;
    private final long heapBytes;
    private @Nullable String layer;
    private long points;
    private long parts;
    private long chars;
    private long workingPoints;

    /** Running out of memory would end the server, so a file may take only so much of the heap. */
    public Features(@Nullable String askedLayer, long heapBytes, Findings findings) {
        this.askedLayer = askedLayer;
        this.heapBytes = heapBytes;
        this.findings = findings;
    }

    public List<Feature> all() {
        return Collections.unmodifiableList(all);
    }

    /** The layer that was read, in a format that has layers. */
    public @Nullable String layer() {
        return layer;
    }

    void add(Feature feature) {
        limit(all.size() + 1L, MAX_FEATURES, "features");
        for (List<Ring> polygon : feature.polygons()) {
            countPolygon(polygon.stream().mapToLong(Ring::size).sum());
        }
        all.add(feature);
    }

    void addPoint(Ring ring, double x, double y) {
        limit(++points, MAX_POINTS, "points");
        countPolygon(ring.size() + 1L);
        ring.add(x, y);
    }

    /** Counts a ring, a list, an object or a property. */
    void countPart() {
        limit(++parts, MAX_PARTS, "rings, objects and properties");
    }

    private void countPolygon(long size) {
        limit(size, MAX_POLYGON_POINTS, "points in one polygon");
        countWorkingPoints(size);
    }

    /** Counts points that will be worked on together. */
    void countWorkingPoints(long count) {
        if (count > workingPoints) {
            workingPoints = count;
            checkHeap();
        }
    }

    void addProperty(Map<String, String> properties, String name, String value) {
        String text = value.strip();
        String kept = text.substring(0, Math.min(MAX_VALUE_CHARS, text.length()));
        chars += name.length() + kept.length();
        countPart();
        properties.putIfAbsent(name, kept);
    }

    /** Programs write the code 1001 also as 1001.0 or 1.001e3. A fraction is no code, and gives an empty text. */
    static String wholeNumber(String number) {
        if (!NUMBER.matcher(number).matches()) {
            return "";
        }
        if (number.chars().allMatch(Character::isDigit)) {
            return number;
        }
        BigDecimal value = new BigDecimal(number).stripTrailingZeros();
        return value.scale() > 0 ? "" : value.toPlainString();
    }

    void notice(String message) {
        findings.notice(message);
    }

    /** The layer that was asked for, or else the one with the most areas, which is the finest. */
    String chooseLayer(Map<String, Long> areasByLayer) {
        if (areasByLayer.isEmpty()) {
            throw Refusal.invalid("body", "holds no layer of boundaries");
        }
        String names = list(areasByLayer.keySet());
        String chosen = askedLayer == null
                ? Collections.max(areasByLayer.entrySet(), Map.Entry.comparingByValue())
                        .getKey()
                : find(askedLayer, areasByLayer.keySet())
                        .orElseThrow(() -> Refusal.invalid("layer", "must be one of " + names));
        if (askedLayer == null && areasByLayer.size() > 1) {
            notice("The file has the layers " + names + ". Only " + list(List.of(chosen))
                    + " was read; choose another with ?layer=.");
        }
        layer = chosen;
        return chosen;
    }

    private static Optional<String> find(String asked, Collection<String> layers) {
        Pattern withOrWithoutFolder =
                Pattern.compile("(?iu)(.*/)?" + Pattern.quote(asked.replaceFirst("(?i)\\.shp$", "")));
        return layers.contains(asked)
                ? Optional.of(asked)
                : layers.stream().filter(withOrWithoutFolder.asMatchPredicate()).findFirst();
    }

    /** Names from a file, made fit for a message. */
    public static String list(Collection<String> names) {
        return names.stream()
                        .limit(30)
                        .map(name -> name.substring(0, Math.min(80, name.length())))
                        .collect(joining(", "))
                        .replaceAll("\\p{C}", "?")
                + (names.size() > 30 ? " and more" : "");
    }

    private void limit(long count, int most, String what) {
        if (count > most) {
            throw tooLarge("holds more than " + most + " " + what);
        }
        checkHeap();
    }

    private void checkHeap() {
        long needed = points * HEAP_BYTES_PER_POINT
                + parts * HEAP_BYTES_PER_PART
                + chars * Character.BYTES
                + workingPoints * HEAP_BYTES_PER_WORKING_POINT;
        if (needed > heapBytes) {
            throw tooLarge("holds more than fits this server's heap; simplify the boundaries, or raise -Xmx");
        }
    }

    public static ApiException tooLarge(String message) {
        return new ApiException(HttpStatus.CONTENT_TOO_LARGE, "body", message);
    }
}
