package org.cellbroadcast.cap;

import static java.util.Objects.requireNonNullElse;

import java.time.Instant;
import java.util.List;
import org.cellbroadcast.cbs.Catalogue;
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
