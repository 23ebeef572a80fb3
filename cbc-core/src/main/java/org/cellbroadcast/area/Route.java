package org.cellbroadcast.area;

import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * How a target is reached.
 *
 * @param trackingArea where a cell lies, which is what a core node routes by
 * @param pool the only pool to ask; without one, every pool of the target's technology
 */
public record Route(
        @Nullable TrackingArea trackingArea, @Nullable String pool) {
    public static final Route ANY = new Route(null, null);

    private static final Pattern NAME = Pattern.compile("[\\p{L}\\p{N}][\\p{L}\\p{N} ._-]{0,63}");

    /** Keeps what both routes agree on. */
    Route widenedTo(Route other) {
        return equals(other)
                ? this
                : new Route(
                        Objects.equals(trackingArea, other.trackingArea) ? trackingArea : null,
                        Objects.equals(pool, other.pool) ? pool : null);
    }

    /** Checks the name of a pool or a peer, which also appears in logs and metric labels. */
    public static String checkedName(String name) {
        if (!NAME.matcher(name).matches() || name.endsWith(" ")) {
            throw new IllegalArgumentException("a name is 1 to 64 letters, digits, spaces, dots, dashes or"
                    + " underscores, and starts with a letter or digit");
        }
        return name;
    }
}
