package org.cellbroadcast.warnings.store;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toMap;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.UUID;
import java.util.stream.Stream;
import org.cellbroadcast.access.Caller;
import org.cellbroadcast.area.TargetSet;
import org.cellbroadcast.cbs.MessageIdentifier;
import org.cellbroadcast.delivery.Broadcast;
import org.cellbroadcast.delivery.Delivery;
import org.cellbroadcast.delivery.Extent;
import org.cellbroadcast.warning.Catchment;
import org.cellbroadcast.warning.Message;
import org.cellbroadcast.warning.Warning;
import org.cellbroadcast.warnings.approval.Approval;
import org.cellbroadcast.web.ApiException;
import org.springframework.stereotype.Component;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/** Loads and saves whole warnings. Its calls join the caller's transaction. */
@Component
public class WarningStore {
    /** The message lacks the cells in which it has been replaced. */
    public record LiveEtws(UUID warning, Broadcast message) {}

    private final WarningRepository rows;
    private final BroadcastRepository broadcasts;
    private final ApprovalRepository approvals;
    private final NewerMessages newerMessages;

    WarningStore(
            WarningRepository rows,
            BroadcastRepository broadcasts,
            ApprovalRepository approvals,
            NewerMessages newerMessages) {
        this.newerMessages = newerMessages;
        this.approvals = approvals;
        this.rows = rows;
        this.broadcasts = broadcasts;
    }

    public StoredWarning get(UUID id) {
        return load(rows.findById(id).orElseThrow(() -> ApiException.notFound("warning")));
    }

    /** Keeps every other change out until the transaction ends. In a read-only one, as for a preview, it only reads. */
    public StoredWarning lock(UUID id) {
        return TransactionSynchronizationManager.isCurrentTransactionReadOnly()
                ? get(id)
                : load(rows.findLockedById(id).orElseThrow(() -> ApiException.notFound("warning")));
    }

    /** Like {@link #lock(UUID)}, and with the last messages that had each of these texts, however long they have been over. */
    public StoredWarning lock(UUID id, List<String> texts) {
        if (texts.isEmpty()) {
            return lock(id);
        }
        WarningRow row = rows.findLockedById(id).orElseThrow(() -> ApiException.notFound("warning"));
        List<BroadcastRow> messages = Stream.concat(
                        broadcasts.ofWarnings(List.of(id)).stream(), broadcasts.lastWith(id, texts).stream())
                .collect(toMap(BroadcastRow::position, it -> it, (one, same) -> one, TreeMap::new))
                .values()
                .stream()
                .toList();
        return whole(row, messages);
    }

    public Optional<StoredWarning> sentWith(String idempotencyKey, String owner) {
        return rows.findByIdempotencyKeyAndOwner(idempotencyKey, owner).map(this::load);
    }

    /** Ask it after {@link #sentWith}, since a removal may come in between. */
    public Optional<UUID> removedWith(String idempotencyKey, String owner) {
        return rows.removedWith(idempotencyKey, owner);
    }

    /** Whose send or update is the warning's present one, with the limits that it then had. It must have messages. */
    public Caller authorOf(UUID id) {
        return rows.latestAuthor(id);
    }

    /** Those that have a live message. They come in one order for all callers, who may lock them in turn. */
    public List<UUID> liveWarnings() {
        return broadcasts.live().stream()
                .map(LiveMessage::warningId)
                .filter(Objects::nonNull)
                .distinct()
                .sorted()
                .toList();
    }

    public List<UUID> dueForTrigger(Instant now) {
        return rows.dueForTrigger(now);
    }

    public List<LiveEtws> liveEtws() {
        return broadcasts.live(MessageIdentifier::isEtws).stream()
                .map(row -> {
                    Extent extent = row.broadcast().extent();
                    TargetSet replaced = Optional.ofNullable(row.delivery())
                            .map(Delivery::replaced)
                            .orElse(TargetSet.EMPTY);
                    Extent left = new Extent(extent.reach(), extent.wanted().minus(replaced), extent.barredPools());
                    return new LiveEtws(
                            requireNonNull(row.warningId()), row.broadcast().with(left));
                })
                .toList();
    }

    /** Returns the intents that have changed, which the reconciler must be given once they are committed. */
    public List<Broadcast> save(StoredWarning before, StoredWarning after) {
        if (before.isBlank()) {
            rows.insert(after);
        } else {
            rows.update(after);
            newerMessages.liftGuard();
        }
        Approval approval = after.approval();
        if (approval != null && !approval.equals(before.approval())) {
            approvals.saveDetails(after.id(), approval);
        }
        Map<UUID, Message> known = before.warning().messages().stream()
                .collect(toMap(message -> message.broadcast().id(), message -> message));
        int highest = before.positions().values().stream().max(Integer::compare).orElse(0);
        int previous = 0;
        List<Broadcast> changed = new ArrayList<>();
        for (Message message : after.warning().messages()) {
            Broadcast broadcast = message.broadcast();
            Message old = known.get(broadcast.id());
            int stored = before.positions().getOrDefault(broadcast.id(), 0);
            int position = stored > previous ? stored : ++highest;
            boolean revised = old == null || old.broadcast().revision() != broadcast.revision();
            if (old == null) {
                broadcasts.add(after.id(), position, message);
            } else if (revised || position != stored || !old.equals(message)) {
                broadcasts.change(position, message, revised);
            }
            if (revised) {
                changed.add(broadcast);
            }
            previous = position;
        }
        after.warning().messages().stream()
                .filter(message -> !known.containsKey(message.broadcast().id()))
                .forEach(newerMessages::mark);
        return changed;
    }

    /** Adds the warning's present version to its history, with the request that made it. */
    public void saveVersion(Warning warning, String change, Record request, Caller author, Instant now) {
        rows.addVersion(warning, change, request, author, now);
    }

    public void saveStopAll(Broadcast order) {
        broadcasts.add(null, 0, new Message("", Message.Role.CURRENT, null, null, order, Catchment.NONE));
    }

    StoredWarning load(WarningRow row) {
        return load(List.of(row)).get(0);
    }

    List<StoredWarning> load(List<WarningRow> some) {
        Map<UUID, List<BroadcastRow>> messages =
                broadcasts.ofWarnings(some.stream().map(WarningRow::id).toList()).stream()
                        .collect(groupingBy(row -> requireNonNull(row.warningId())));
        return some.stream()
                .map(row -> whole(row, messages.getOrDefault(row.id(), List.of())))
                .toList();
    }

    private StoredWarning whole(WarningRow row, List<BroadcastRow> messages) {
        return row.with(messages, row.approval() == null ? null : approvals.read(row.id(), row.approval()));
    }
}
