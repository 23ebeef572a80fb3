package org.cellbroadcast.cap;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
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
    private final SeriesGraph series;
    private final Placements placements;
    private final Instant now;

    WarningChoice(Entry message, SeriesGraph series, Placements placements, Instant now) {
        this.message = message;
        this.series = series;
        this.placements = placements;
        this.now = now;
    }

    /** The warnings that have had a text, and can take it again. */
    List<UUID> homesOf(Block block) {
        String digest = block.digest();
        return placements.all().stream()
                .filter(it -> it.digest().equals(digest))
                .filter(it -> canTake(placements.view(it.warning()), block, it.aired()))
                .map(Placement::warning)
                .distinct()
                .toList();
    }

    /** The live warning that the message has left without texts, and that was changed last. */
    Optional<UUID> vacated(List<Block> blocks) {
        return placements.all().stream()
                .map(Placement::warning)
                .filter(id -> placements.inForceIn(id).isEmpty())
                .map(placements::view)
                .filter(WarningView::live)
                // An Update of a test is refused if it is real, while an Alert that merely has its identifier starts
                // afresh.
                .filter(it -> message.type() != Alert.Type.ALERT
                        || isTest(it) == blocks.get(0).isTest())
                .map(WarningView::id)
                .reduce((older, newer) -> newer);
    }

    /** A warning that holds a text which the message replaces, beside those of other branches. */
    Optional<UUID> sharedBy(List<Placement> lost, List<Block> blocks) {
        return lost.stream()
                .filter(it -> series.replaces(message, placements.messageOf(it)))
                .map(Placement::warning)
                .filter(id -> placements.view(id).live() && canTake(placements.view(id), blocks.get(0), true))
                .findFirst();
    }

    private boolean canTake(WarningView warning, Block block, boolean aired) {
        List<Placement> others = placements.inForceIn(warning.id());
        if (isTest(warning) != block.isTest() || others.stream().anyMatch(it -> it.isFenced() != block.fenced())) {
            return false;
        }
        Caller caller = Caller.current();
        if (warning.live()) {
            // A version with the texts of two callers needs a third to approve it,
            // which is worth it only to go on from a text that has been on air.
            return aired
                    || others.stream()
                            .filter(it -> it.state() == Placement.State.AWAITING_APPROVAL)
                            .allMatch(it -> caller.name()
                                    .equals(placements.messageOf(it).caller()));
        }
        Instant ended = warning.cancelledAt() != null ? warning.cancelledAt() : warning.endsAt();
        // An Alert under an identifier that has been cancelled tells of a new event.
        return (message.type() != Alert.Type.ALERT || !series.followsAnEnd(message))
                && !warning.state().equals("rejected")
                && ended != null
                && now.isBefore(ended.plus(Serials.HANDSET_MEMORY))
                && (!caller.limits().narrows() || caller.name().equals(warning.owner()));
    }

    static boolean isTest(WarningView warning) {
        return warning.messages().stream().allMatch(it -> new MessageIdentifier(it.messageIdentifier()).isTest());
    }
}
