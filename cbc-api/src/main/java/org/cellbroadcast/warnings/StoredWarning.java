package org.cellbroadcast.warnings;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Stream;
import org.cellbroadcast.cbs.MessageIdentifier;
import org.cellbroadcast.delivery.Delivery;
import org.cellbroadcast.delivery.Peer;
import org.cellbroadcast.delivery.Progress;
import org.cellbroadcast.delivery.Standing;
import org.cellbroadcast.warning.Message;
import org.cellbroadcast.warning.Warning;

/** A warning as the database has it, with what the network last said about its messages. */
record StoredWarning(WarningRow row, Warning warning, Map<UUID, Delivery> deliveries) {
    Progress progress(List<Peer> peers, Instant now) {
        Function<Message.Role, List<Standing>> standings = role -> warning.messages().stream()
                .filter(message -> message.role() == role)
                .map(message -> new Standing(
                        message.broadcast(), deliveries.get(message.broadcast().id()), peers, now))
                .toList();
        return new Progress(standings.apply(Message.Role.CURRENT), standings.apply(Message.Role.FORMER));
    }

    /** Until a version is approved, those that were proposed. */
    List<MessageView> messages() {
        return row.held ? row.approval().orElseThrow().messages() : MessageView.of(warning);
    }

    Stream<MessageIdentifier> identifiers() {
        return messages().stream().map(message -> new MessageIdentifier(message.messageIdentifier()));
    }

    /** {@link WarningRepository#STATE} says the same in SQL. */
    Warning.State stateAt(Instant now) {
        if (!row.held || warning.cancelledAt() != null) {
            return warning.stateAt(now);
        }
        if (row.pending().isEmpty()) {
            return Warning.State.REJECTED;
        }
        return warning.isOver(now) ? Warning.State.EXPIRED : Warning.State.AWAITING_APPROVAL;
    }
}
