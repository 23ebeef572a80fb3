package org.cellbroadcast.cap;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.cellbroadcast.access.Caller;
import org.cellbroadcast.cbs.MessageIdentifier;
import org.cellbroadcast.warning.Serials;
import org.cellbroadcast.warnings.WarningView;

/**
 * Chooses the warnings for the texts of a message that is to go on air. A Serial Number belongs to one warning, so a text
 * that the series has had goes where it was, even if that warning is over or also serves another branch.
 */
final class WarningChoice {
    private final Entry message;
    private final Translation translation;
    private final SeriesGraph series;
    private final Placements placements;
    private final List<Placement> replaced;
    private final Instant now;

    /** @param replaced what the arrival of the message has just superseded */
    WarningChoice(
            Entry message,
            Translation translation,
            SeriesGraph series,
            Placements placements,
            List<Placement> replaced,
            Instant now) {
        this.message = message;
        this.translation = translation;
        this.series = series;
        this.placements = placements;
        this.replaced = replaced;
        this.now = now;
    }

    /** The warnings that have had a text, unless it comes back after another and so must be shown again. */
    List<UUID> homesOf(Block block) {
        String digest = block.digest();
        return isReturning(digest)
                ? List.of()
                : placements.all().stream()
                        .filter(it -> it.digest().equals(digest))
                        .map(Placement::warning)
                        .distinct()
                        .filter(id -> canTake(placements.view(id), block))
                        .toList();
    }

    /** The live warning that the message has left without texts, and that was changed last. */
    Optional<UUID> vacated() {
        return placements.all().stream()
                .map(Placement::warning)
                .filter(id ->
                        placements.view(id).live() && placements.inForceIn(id).isEmpty())
                // An Update of a test is refused if it is real, while an Alert that merely has its identifier starts
                // afresh.
                .filter(id -> message.type() != Alert.Type.ALERT || isTest(placements.view(id)) == translation.isTest())
                .reduce((older, newer) -> newer);
    }

    private boolean isReturning(String digest) {
        List<Entry> before = Stream.concat(
                        series.lineage().ancestors(message).stream(),
                        replaced.stream().map(placements::messageOf))
                .filter(it -> !placements.of(it).isEmpty())
                .distinct()
                .toList();
        Predicate<Entry> hasIt = entry ->
                placements.of(entry).stream().anyMatch(it -> it.digest().equals(digest));
        return before.stream().anyMatch(hasIt)
                && before.stream().filter(hasIt).allMatch(holder -> isFollowedByOtherText(holder, before, hasIt));
    }

    /** Whether, on the way to the message, one that lacks the text has come after its holder. */
    private boolean isFollowedByOtherText(Entry holder, List<Entry> before, Predicate<Entry> hasIt) {
        return replaced.stream().noneMatch(it -> it.message() == holder.id())
                && series.lineage().descendants(holder).stream().anyMatch(it -> before.contains(it) && !hasIt.test(it));
    }

    private boolean canTake(WarningView warning, Block block) {
        if (isTest(warning) != translation.isTest()
                || placements.inForceIn(warning.id()).stream().anyMatch(it -> it.isFenced() != block.fenced())) {
            return false;
        }
        Caller caller = Caller.current();
        Instant ended = warning.cancelledAt() != null ? warning.cancelledAt() : warning.endsAt();
        if (warning.live()) {
            return true;
        }
        // An Alert that comes after its namesake has ended is a new event, unless it is itself being put back on air.
        return (message.type() != Alert.Type.ALERT || !placements.of(message).isEmpty())
                && !warning.state().equals("rejected")
                && ended != null
                && now.isBefore(ended.plus(Serials.HANDSET_MEMORY))
                && (!caller.limits().narrows() || caller.name().equals(warning.owner()));
    }

    static boolean isTest(WarningView warning) {
        return warning.messages().stream().allMatch(it -> new MessageIdentifier(it.messageIdentifier()).isTest());
    }
}
