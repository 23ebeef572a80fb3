package org.cellbroadcast.cap;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import java.time.Instant;
import java.util.List;
import org.cellbroadcast.area.Shape;
import org.cellbroadcast.cbs.Catalogue;
import org.cellbroadcast.text.Sha256;
import org.jspecify.annotations.Nullable;

/**
 * A text that a CAP message asks to have broadcast, from one {@code info} block or from several that say the same.
 *
 * @param start absent if it has begun
 * @param end absent for until it is cancelled
 * @param fenced whether its shapes go to the handsets as a geofence
 */
record Block(
        Info info,
        String text,
        String category,
        Place place,
        @Nullable Instant start,
        @Nullable Instant end,
        boolean fenced) {
    static final String FENCE = "+fence:";

    /** The same for two blocks that can share a Serial Number, which also stands for the geofence (TS 23.041 9.3.63). */
    String digest() {
        return Sha256.of(text)
                + (fenced
                        ? FENCE
                                + Sha256.of(place.shapes().stream()
                                        .map(Shape::toString)
                                        .sorted()
                                        .collect(joining()))
                        : "");
    }

    String language() {
        return info.baseLanguage();
    }

    boolean isTest() {
        return Catalogue.named(category).orElseThrow().isTest();
    }

    /** The start, as a time that can be compared. */
    Instant from() {
        return requireNonNullElse(start, Instant.MIN);
    }

    Instant until() {
        return requireNonNullElse(end, Instant.MAX);
    }

    Block saying(String other) {
        return new Block(info, other, category, place, start, end, fenced);
    }

    Block with(boolean geofence) {
        return new Block(info, text, category, place, start, end, geofence);
    }

    Block in(Place other) {
        return new Block(info, text, category, other, start, end, fenced);
    }

    Block startingNow() {
        return new Block(info, text, category, place, null, end, fenced);
    }

    /** The same text in the places and at the times of both. */
    Block and(Block other) {
        return new Block(info, text, category, Place.union(List.of(place, other.place)), start, end, fenced)
                .during(other);
    }

    /** The same from the earlier start to the later end. */
    Block during(Block other) {
        return new Block(
                info,
                text,
                category,
                place,
                from().isBefore(other.from()) ? start : other.start,
                until().isAfter(other.until()) ? end : other.end,
                fenced);
    }
}
