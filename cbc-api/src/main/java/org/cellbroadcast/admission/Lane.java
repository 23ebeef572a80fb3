package org.cellbroadcast.admission;

import static java.util.Objects.requireNonNullElse;

import jakarta.servlet.http.HttpServletRequest;
import java.util.Set;
import java.util.regex.Pattern;
import org.cellbroadcast.web.Api;

/**
 * A kind of work with places of its own. Those that are not urgent have nine in all, and so cannot use up the
 * database's connections.
 */
enum Lane {
    SMALL_CHANGE(200, 160),
    MEDIUM_CHANGE(3, 2),
    LARGE_CHANGE(1, 1),
    LOOKUP(4, 3),
    PREVIEW(2, 1),
    /** An export lasts as long as its reader likes, so it shares no places with other work. */
    EXPORT(2, 2),
    /** Imports, and whatever else is large and not urgent. */
    BULK(1, 1);

    private static final long SMALL_HEAP_BYTES = 512 << 10;
    private static final long MEDIUM_HEAP_BYTES = 16 << 20;

    private static final Pattern CHANGES = Pattern.compile(Api.V1 + "/(warnings|campaigns|cap|stop-all)(/.*)?");
    private static final Pattern PREVIEWS = Pattern.compile(Api.V1 + "/(.*/preview|map(/.*)?|warnings/[^/]*/map)");
    private static final Pattern EXPORTS = Pattern.compile(Api.V1 + "/(cells\\.csv|audit/export|audit/[^/]*/document)");
    /** The spellings that Spring takes for true. */
    private static final Pattern DRY_RUN = Pattern.compile("(.*&)?dryRun=(?i:true|on|yes|1)(&.*)?");

    final int places;
    /** The places that one key may hold. */
    final int share;

    Lane(int places, int share) {
        this.places = places;
        this.share = share;
    }

    /** The lane of a request for as long as it is small. */
    static Lane of(HttpServletRequest request) {
        String path = request.getServletPath();
        if (isImport(request)) {
            return BULK;
        }
        if (PREVIEWS.matcher(path).matches()
                || DRY_RUN.matcher(requireNonNullElse(request.getQueryString(), ""))
                        .matches()) {
            return PREVIEW;
        }
        if (Set.of("POST", "PUT").contains(request.getMethod())
                && CHANGES.matcher(path).matches()) {
            return SMALL_CHANGE;
        }
        return EXPORTS.matcher(path).matches() ? EXPORT : LOOKUP;
    }

    static boolean isImport(HttpServletRequest request) {
        return request.getMethod().equals("PUT")
                && Set.of(Api.V1 + "/cells", Api.V1 + "/geocodes").contains(request.getServletPath());
    }

    boolean isUrgent() {
        return this == SMALL_CHANGE || this == MEDIUM_CHANGE || this == LARGE_CHANGE;
    }

    /** The lane for a request of this one that takes so much heap. It never goes back to a smaller one. */
    Lane fitting(long heapBytes) {
        if (heapBytes > MEDIUM_HEAP_BYTES) {
            return isUrgent() ? LARGE_CHANGE : BULK;
        }
        return this == SMALL_CHANGE && heapBytes > SMALL_HEAP_BYTES ? MEDIUM_CHANGE : this;
    }
}
