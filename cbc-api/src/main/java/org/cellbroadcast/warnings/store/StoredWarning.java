package org.cellbroadcast.warnings.store;

import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Function;
import org.cellbroadcast.access.Caller;
import org.cellbroadcast.delivery.Delivery;
import org.cellbroadcast.delivery.Peer;
import org.cellbroadcast.delivery.Progress;
import org.cellbroadcast.delivery.Standing;
import org.cellbroadcast.warning.Message;
import org.cellbroadcast.warning.Timing;
import org.cellbroadcast.warning.Warning;
import org.cellbroadcast.warnings.MessageView;
import org.cellbroadcast.warnings.approval.Approval;
import org.jspecify.annotations.Nullable;

/**
 * A warning as the database has it or is to have it, with what the network last said about its messages.
 *
 * @param lastVersion the highest that was ever proposed. A number is never given twice, so an approval means one thing
 * @param approval the latest version that needed a second person
 * @param positions where each of its messages stands in the table, by the id of its broadcast
 */
public record StoredWarning(
        Origin origin,
        Warning warning,
        List<String> notices,
        Triggers triggers,
        int lastVersion,
        @Nullable Approval approval,
        Map<UUID, Integer> positions,
        Map<UUID, Delivery> deliveries) {

    /** The request that first sent a warning. The hash tells a retry from another request under the same key. */
    public record Origin(
            String owner, Instant createdAt, @Nullable String idempotencyKey, String requestSha256) {}

    /** How often a geo-fencing trigger is sent for a warning, and when the next one is due. */
    public record Triggers(
            @Nullable Integer seconds, @Nullable Instant nextAt) {}

    /** A warning that has no version yet and is not in the database. To send is to update one of these. */
    public static StoredWarning blank(Origin origin) {
        Timing.Term term = new Timing.Term(Timing.DEFAULT, origin.createdAt(), null);
        Warning nothing = new Warning(TimeOrderedIds.at(origin.createdAt()), 0, term, null, List.of());
        return new StoredWarning(origin, nothing, List.of(), new Triggers(null, null), 0, null, Map.of(), Map.of());
    }

    public UUID id() {
        return warning.id();
    }

    public boolean isBlank() {
        return lastVersion == 0;
    }

    /** Whether no version of it has been on air or scheduled, which the table calls held. */
    public boolean hasNoMessages() {
        return warning.messages().isEmpty();
    }

    public int nextVersion() {
        return lastVersion + 1;
    }

    /** The version that awaits approval. */
    public Optional<Approval> pending() {
        return Optional.ofNullable(approval).filter(Approval::isPending);
    }

    /** Its current messages; until a version is approved, those that were proposed. */
    public List<MessageView> messages() {
        return hasNoMessages() && approval != null ? approval.messages() : MessageView.of(warning);
    }

    /** The Message Identifier of the first of its {@link #messages}. */
    int firstIdentifier() {
        return hasNoMessages()
                ? messages().get(0).messageIdentifier()
                : warning.current().get(0).broadcast().key().identifier().value();
    }

    /**
     * A warning also awaits approval when all that it had on air has been cancelled and an update is still pending. {@link
     * WarningRepository#STATE} says the same in SQL.
     */
    public Warning.State stateAt(Instant now) {
        boolean cancelled = warning.cancelledAt() != null;
        if (pending().isPresent() && (hasNoMessages() || cancelled)) {
            return warning.term().schedule().hasEnded(now) ? Warning.State.EXPIRED : Warning.State.AWAITING_APPROVAL;
        }
        return hasNoMessages() && !cancelled ? Warning.State.REJECTED : warning.stateAt(now);
    }

    public StoredWarning with(Warning next) {
        int last = Math.max(lastVersion, next.version());
        return new StoredWarning(origin, next, notices, triggers, last, approval, positions, deliveries);
    }

    public StoredWarning with(Approval latest) {
        int last = Math.max(lastVersion, latest.version());
        return new StoredWarning(origin, warning, notices, triggers, last, latest, positions, deliveries);
    }

    public StoredWarning withNotices(List<String> next) {
        return new StoredWarning(origin, warning, next, triggers, lastVersion, approval, positions, deliveries);
    }

    /** Sets the time of the next geo-fencing trigger, if the warning asks for them and is not over. */
    public StoredWarning withTriggersEvery(@Nullable Integer seconds, Instant now) {
        Instant nextAt = seconds == null || warning.isOver(now)
                ? null
                : Collections.max(List.of(now, warning.term().startsAt())).plusSeconds(seconds);
        return new StoredWarning(
                origin, warning, notices, new Triggers(seconds, nextAt), lastVersion, approval, positions, deliveries);
    }

    /** Withdraws the version that awaits approval, if there is one. */
    public StoredWarning withoutPending(Caller by, Instant now) {
        return pending()
                .map(it -> with(it.decided(Approval.State.WITHDRAWN, by, null, now)))
                .orElse(this);
    }

    Progress progress(List<Peer> peers, Instant now) {
        Function<Message.Role, List<Standing>> standings = role -> warning.messages().stream()
                .filter(message -> message.role() == role)
                .map(message -> new Standing(
                        message.broadcast(), deliveries.get(message.broadcast().id()), peers, now))
                .toList();
        return new Progress(standings.apply(Message.Role.CURRENT), standings.apply(Message.Role.FORMER));
    }
}
