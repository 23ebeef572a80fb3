package org.cellbroadcast.cap;

import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The messages that are joined by their identifiers and references, in the order in which they arrived. What is on air
 * follows from all of them, so that this order does not matter.
 */
record Series(UUID id, List<Entry> entries) {

    enum Role {
        /** It made or updated a warning. */
        APPLIED,
        /** It ends what came before it. */
        ENDING,
        /** It was refused or came too late, and only joins the names that it holds. */
        LINK
    }

    /**
     * The first of the names is its own.
     *
     * @param limitedSender the caller that posted it, if that has limits
     */
    record Entry(
            List<String> names,
            Alert.Type type,
            Instant sent,
            boolean drill,
            String sha256,
            Role role,
            @Nullable UUID warning,
            @Nullable String limitedSender) {
        Entry as(Role next, @Nullable UUID made) {
            return new Entry(names, type, sent, drill, sha256, next, made, limitedSender);
        }

        boolean isNamedLike(Entry other) {
            return names.get(0).equals(other.names.get(0));
        }

        /** For one that arrived before this. A reference proves the order; without one the times decide. */
        boolean supersedes(Entry other) {
            if (type == Alert.Type.ALERT || other.refersTo(this)) {
                return false;
            }
            if (refersTo(other) || !sent.equals(other.sent)) {
                return refersTo(other) || sent.isAfter(other.sent);
            }
            // A sender shrinks an alert by cancelling it and updating it in the same second, under two identifiers.
            return type == Alert.Type.CANCEL
                    ? other.type == Alert.Type.ALERT || isNamedLike(other)
                    : other.type != Alert.Type.CANCEL || !isNamedLike(other);
        }

        private boolean refersTo(Entry other) {
            return !isNamedLike(other) && names.contains(other.names.get(0));
        }

        /** Later on, what a limited caller has posted cannot keep the messages of others off the air. */
        private boolean counts(Entry against) {
            return countsNow(against) && (limitedSender == null || limitedSender.equals(against.limitedSender));
        }

        /** A drill has no say over a real alert. */
        private boolean countsNow(Entry against) {
            return role != Role.LINK && (!drill || against.drill);
        }
    }

    Series plus(Entry entry) {
        return new Series(id, Stream.concat(entries.stream(), Stream.of(entry)).toList());
    }

    /** The most recently changed first. */
    List<UUID> warnings() {
        return IntStream.range(0, entries.size())
                .mapToObj(i -> entries.get(entries.size() - 1 - i).warning)
                .filter(Objects::nonNull)
                .distinct()
                .toList();
    }

    /** A sender that keeps one identifier may update twice within a second, so for a live warning the octets decide. */
    boolean holds(Entry message, boolean anyLive) {
        return entries.stream()
                .anyMatch(it -> it.counts(message)
                        && it.isNamedLike(message)
                        && it.type == message.type
                        && (message.type == Alert.Type.ALERT
                                || (it.sent.equals(message.sent) && (!anyLive || it.sha256.equals(message.sha256)))));
    }

    boolean hasOvertaken(Entry message) {
        return entries.stream().anyMatch(it -> it.counts(message) && !message.supersedes(it));
    }

    /** Whether the last message of a warning has been superseded by one that ends it or went to another warning. */
    boolean hasEnded(UUID warning) {
        int last = IntStream.range(0, entries.size())
                .filter(i -> warning.equals(entries.get(i).warning))
                .max()
                .orElseThrow();
        Entry own = entries.get(last);
        return IntStream.range(0, entries.size()).anyMatch(i -> {
            Entry other = entries.get(i);
            return (i == entries.size() - 1 ? other.countsNow(own) : other.counts(own))
                    && !warning.equals(other.warning)
                    && (i > last ? other.supersedes(own) : !own.supersedes(other));
        });
    }
}
