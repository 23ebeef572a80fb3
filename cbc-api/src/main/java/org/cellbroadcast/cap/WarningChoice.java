package org.cellbroadcast.cap;

import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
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
    private final SeriesGraph series;
    private final Placements placements;
    private final Readings.Stored readings;
    private final List<Placement> replaced;
    private final Instant now;

    /** @param replaced what the arrival of the message has just superseded, in the state that it had */
    WarningChoice(
            Entry message,
            SeriesGraph series,
            Placements placements,
            Readings.Stored readings,
            List<Placement> replaced,
            Instant now) {
        this.message = message;
        this.series = series;
        this.placements = placements;
        this.readings = readings;
        this.replaced = replaced;
        this.now = now;
    }

    /** The warnings that have had a text, unless it comes back after another and so must be shown again. */
    List<UUID> homesOf(Block block) {
        String digest = block.digest();
        return isReturning(block)
                ? List.of()
                : placements.all().stream()
                        .filter(it -> it.digest().equals(digest))
                        .map(Placement::warning)
                        .distinct()
                        .filter(id -> canTake(placements.view(id), block))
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
                // There, a text that is to be shown again would keep its Serial Number.
                .filter(it ->
                        blocks.stream().noneMatch(block -> !block.fenced() && has(it, block) && isReturning(block)))
                .map(WarningView::id)
                .reduce((older, newer) -> newer);
    }

    private boolean isReturning(Block block) {
        String digest = block.digest();
        return placements.all().stream().anyMatch(it -> it.digest().equals(digest) && hasGivenWay(it, block));
    }

    /** Whether handsets in the place of the block have been shown another text since this one, by a message or an operator. */
    private boolean hasGivenWay(Placement holder, Block block) {
        if (wasInForce(holder)) {
            return Stream.concat(replaced.stream(), Stream.of(holder))
                            .anyMatch(it -> it.id() == holder.id() && it.state() == Placement.State.IN_FORCE)
                    && !has(placements.view(holder.warning()), block);
        }
        Entry earlier = placements.messageOf(holder);
        return Stream.concat(
                        series.lineage().ancestors(message).stream(),
                        replaced.stream().map(placements::messageOf))
                .distinct()
                .filter(it -> series.lineage().descendsFrom(it, earlier)
                        || (it.sent().isAfter(earlier.sent())
                                && !Collections.disjoint(
                                        series.lineage().targetsOf(it),
                                        series.lineage().namesOfAncestors(earlier))))
                .filter(it -> !placements.of(it).isEmpty()
                        && placements.of(it).stream()
                                .noneMatch(other -> other.digest().equals(holder.digest())))
                .filter(it -> placements.all().stream()
                        .noneMatch(again -> again.digest().equals(holder.digest())
                                && placements.messageOf(again).sent().isAfter(it.sent())))
                .anyMatch(it -> readings.mostlyMeet(it, earlier) && readings.mostlyMeet(it, message));
    }

    private boolean wasInForce(Placement placement) {
        return placement.isInForce() || replaced.stream().anyMatch(it -> it.id() == placement.id());
    }

    private static boolean has(WarningView warning, Block block) {
        return warning.messages().stream().anyMatch(it -> block.text().equals(it.text()));
    }

    private boolean canTake(WarningView warning, Block block) {
        List<Placement> others = placements.inForceIn(warning.id());
        if (isTest(warning) != block.isTest() || others.stream().anyMatch(it -> it.isFenced() != block.fenced())) {
            return false;
        }
        Caller caller = Caller.current();
        if (warning.live()) {
            // The texts that another caller has pending would be proposed again as this one's, and their author could
            // approve them.
            return others.stream()
                    .filter(it -> it.state() == Placement.State.AWAITING_APPROVAL)
                    .allMatch(
                            it -> caller.name().equals(placements.messageOf(it).caller()));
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
