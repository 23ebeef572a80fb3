package org.cellbroadcast.warning;

import static java.util.Objects.requireNonNullElse;

import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.cellbroadcast.area.Area;
import org.cellbroadcast.cbs.Content;
import org.cellbroadcast.cbs.EtwsFlags;
import org.cellbroadcast.cbs.GeographicalScope;
import org.cellbroadcast.cbs.Handling;
import org.cellbroadcast.cbs.MessageIdentifier;
import org.cellbroadcast.cbs.SerialNumber;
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
    /** Its own, then those of its texts. */
    public List<Area> areas() {
        return Stream.concat(Stream.ofNullable(area), texts.stream().flatMap(text -> Stream.ofNullable(text.area())))
                .toList();
    }

    Classification classificationOf(Text text) {
        return text.category() == null ? classification : classification.withCategory(text.category());
    }

    /** Whether a text may take any identifier of its level. */
    boolean asksForLevel(Text text) {
        Classification asked = classificationOf(text);
        return asked.isLevel() || (text.byLevel() && asked.messageIdentifier() == null);
    }

    /**
     * One language's text.
     *
     * @param position its index in the request, for naming fields
     * @param id ties the versions of this text together; by default the language
     * @param startsAt in place of the warning's
     * @param expiresAt in place of the warning's
     * @param awaitCells whether its area may be without cells until some are imported
     * @param resume whether it takes the Serial Number of any earlier message of the warning that had this very text
     * @param byLevel whether a full name as its category gives only CAP's values, and so stands for their level
     * @param parallel an identifier that it is also sent under, for older handsets, if it is in a main language
     */
    public record Text(
            int position,
            String language,
            String text,
            @Nullable String id,
            @Nullable Area area,
            @Nullable String category,
            boolean additional,
            @Nullable Instant startsAt,
            @Nullable Instant expiresAt,
            boolean awaitCells,
            boolean resume,
            boolean byLevel,
            @Nullable Integer parallel) {
        /** With its category as it is given, and no parallel broadcast. */
        public Text(
                int position,
                String language,
                String text,
                @Nullable String id,
                @Nullable Area area,
                @Nullable String category,
                boolean additional,
                @Nullable Instant startsAt,
                @Nullable Instant expiresAt,
                boolean awaitCells,
                boolean resume) {
            this(
                    position,
                    language,
                    text,
                    id,
                    area,
                    category,
                    additional,
                    startsAt,
                    expiresAt,
                    awaitCells,
                    resume,
                    false,
                    null);
        }

        /** With the warning's times. */
        public Text(
                int position,
                String language,
                String text,
                @Nullable String id,
                @Nullable Area area,
                @Nullable String category,
                boolean additional) {
            this(position, language, text, id, area, category, additional, null, null, false, false);
        }

        /** A parallel broadcast is on one of the identifiers that the GSMA allocates, and ETWS has room for none. */
        public static boolean mayRunParallel(int parallel, MessageIdentifier own) {
            return parallel >= 0 && parallel <= 999 && own.isLiveAlert() && !own.isEtws();
        }

        /** Null if it has the warning's. */
        @Nullable
        Timing timing(Timing shared) {
            return startsAt == null && expiresAt == null
                    ? null
                    : new Timing(
                            shared.repetitionSeconds(),
                            shared.numberOfBroadcasts(),
                            startsAt == null ? shared.startsAt() : startsAt,
                            expiresAt == null ? shared.expiresAt() : expiresAt);
        }

        String idOrLanguage() {
            return requireNonNullElse(id, language.strip().toLowerCase(Locale.ROOT));
        }

        String field(String name) {
            return "texts[" + position + "]." + name;
        }
    }

    /** The trigger has handsets check their position again, every so many seconds. */
    public record Geofence(
            @Nullable Integer maxWaitSeconds, @Nullable Integer triggerSeconds) {}

    /**
     * What is asked for beside texts, area and time.
     *
     * @param serial the whole Serial Number, in place of a scope and a code
     * @param warningType for an ETWS primary notification alone, in place of the one that its identifier implies
     */
    public record Options(
            @Nullable GeographicalScope scope,
            @Nullable Integer messageCode,
            @Nullable EtwsFlags etws,
            @Nullable Geofence geofence,
            @Nullable Integer messageClass,
            @Nullable Boolean plainPunctuation,
            @Nullable SerialNumber serial,
            @Nullable Integer warningType,
            Handling handling) {
        public Options(
                @Nullable GeographicalScope scope,
                @Nullable Integer messageCode,
                @Nullable EtwsFlags etws,
                @Nullable Geofence geofence,
                @Nullable Integer messageClass,
                @Nullable Boolean plainPunctuation) {
            this(scope, messageCode, etws, geofence, messageClass, plainPunctuation, null, null, Handling.DEFAULT);
        }

        public static final Options DEFAULT = new Options(null, null, null, null, null, null);
    }
}
