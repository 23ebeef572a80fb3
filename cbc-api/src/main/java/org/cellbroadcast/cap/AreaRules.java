package org.cellbroadcast.cap;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a country's senders mean by certain geocodes. Its conditions read {@code geocode:NAME} in an {@code area} element.
 *
 * @param holes the names of geocodes whose values are polygons to leave out
 * @param only if any area of a block meets it, the block's other areas do not count
 * @param never an area that meets it does not count
 * @param wholeNetwork a geocode that meets it stands for every cell
 */
record AreaRules(
        @Nullable List<String> holes,
        @Nullable Condition only,
        @Nullable Condition never,
        @Nullable Condition wholeNetwork) {
    static final AreaRules NONE = new AreaRules(null, null, null, null);
    private static final String GEOCODE = "geocode:";

    AreaRules {
        Condition.check(Stream.of(only, never, wholeNetwork), source -> source.matches(GEOCODE + ".+"));
    }

    /** The areas of a block that count. */
    List<Xml> meant(List<Xml> areas) {
        List<Xml> marked = areas.stream()
                .filter(area -> Condition.isMet(only, area::valuesOf))
                .toList();
        return (marked.isEmpty() ? areas : marked)
                .stream()
                        .filter(area -> !Condition.isMet(never, area::valuesOf))
                        .toList();
    }

    boolean isHole(Xml.Pair geocode) {
        return holes != null && holes.stream().anyMatch(name -> Condition.matches(name, geocode.name()));
    }

    boolean isWholeNetwork(Xml.Pair geocode) {
        return Condition.isMet(
                wholeNetwork,
                source -> Condition.matches(source.substring(GEOCODE.length()), geocode.name())
                        ? List.of(geocode.value())
                        : List.of());
    }
}
