package org.cellbroadcast.cap;

import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * A CAP message as its series knows it.
 *
 * @param id rises in the order of arrival, and is 0 until it is stored
 * @param names its own, then those that it refers to
 * @param referenceTimes when the messages that it refers to were sent, as far as it says
 * @param drill whether it is a test or an exercise
 * @param warning the one that it made or updated; the first, if its texts have gone to several
 * @param limitedSender the caller that posted it, if that has limits
 * @param profile the one that it was read by. The earlier release did not keep it
 * @param caller who posted it, which the earlier release did not keep either
 * @param lapsesAt when a follow-up expires
 */
record Entry(
        long id,
        List<String> names,
        Map<String, Instant> referenceTimes,
        Alert.Type type,
        Instant sent,
        boolean drill,
        String sha256,
        Kind kind,
        @Nullable UUID warning,
        @Nullable String limitedSender,
        @Nullable String profile,
        @Nullable String caller,
        @Nullable Instant lapsesAt) {
    /** Of the messages of one second, a Cancel is the last word. */
    static final Comparator<Entry> AS_SENT =
            Comparator.comparing(Entry::sent).thenComparing(Entry::type).thenComparingLong(Entry::id);

    enum Kind {
        /** It asks for a broadcast, in place of what it names. */
        BROADCAST,
        /** A Cancel or an all-clear. It ends what it names. */
        ENDING,
        /** It had expired when it came, and found nothing to end. It still ends what it names, should that come late. */
        EXPIRED,
        /** It is not meant for broadcast, and what it names stays as it is. */
        FOLLOW_UP,
        /** It was refused, and only joins the names that it holds. */
        REFUSED
    }

    String name() {
        return names.get(0);
    }

    Entry as(Kind other) {
        return new Entry(
                id,
                names,
                referenceTimes,
                type,
                sent,
                drill,
                sha256,
                other,
                warning,
                limitedSender,
                profile,
                caller,
                lapsesAt);
    }

    boolean replacesWhatItNames() {
        return kind != Kind.FOLLOW_UP && kind != Kind.REFUSED;
    }

    /** A drill has no say over a real alert. */
    boolean mayConcern(Entry other) {
        return !drill || other.drill;
    }

    /** Once it has been acted on, what a limited caller has posted cannot keep the messages of others off the air. */
    boolean lastinglyConcerns(Entry other) {
        return mayConcern(other) && (limitedSender == null || limitedSender.equals(other.limitedSender));
    }

    /** Its other components can be large, and a stored message is known by its id. */
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Entry that && id == that.id;
    }

    @Override
    public int hashCode() {
        return Long.hashCode(id);
    }

    boolean isFromEarlierRelease() {
        return caller == null;
    }
}
