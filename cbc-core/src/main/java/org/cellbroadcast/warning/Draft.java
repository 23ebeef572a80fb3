package org.cellbroadcast.warning;

import java.util.List;
import org.cellbroadcast.area.Area;
import org.cellbroadcast.cbs.Content;
import org.cellbroadcast.cbs.EtwsFlags;
import org.cellbroadcast.cbs.GeographicalScope;
import org.jspecify.annotations.Nullable;

/**
 * A warning as its sender asks for it. A part that could not be read is absent, and named in the {@link Findings}.
 *
 * @param data binary content in place of texts
 */
public record Draft(
        Classification classification,
        List<Text> texts,
        @Nullable Content data,
        @Nullable Area area,
        Timing timing,
        Options options) {

    /**
     * One language's text.
     *
     * @param position its index in the request, for naming fields
     * @param id ties the versions of this text together; by default the language
     */
    public record Text(
            int position,
            String language,
            String text,
            @Nullable String id,
            @Nullable Area area,
            @Nullable String category,
            boolean additional) {

        String field(String name) {
            return "texts[" + position + "]." + name;
        }
    }

    /** The trigger has handsets check their position again, every so many seconds. */
    public record Geofence(
            @Nullable Integer maxWaitSeconds, @Nullable Integer triggerSeconds) {}

    public record Options(
            @Nullable GeographicalScope scope,
            @Nullable Integer messageCode,
            @Nullable EtwsFlags etws,
            @Nullable Geofence geofence,
            @Nullable Integer messageClass,
            @Nullable Boolean plainPunctuation) {

        public static final Options DEFAULT = new Options(null, null, null, null, null, null);
    }
}
