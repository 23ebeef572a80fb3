package org.cellbroadcast.warnings;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toMap;

import jakarta.persistence.EntityManager;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.cellbroadcast.area.Footprint;
import org.cellbroadcast.area.TargetSet;
import org.cellbroadcast.cbs.MessageIdentifier;
import org.cellbroadcast.cbs.Payload;
import org.cellbroadcast.cbs.SerialNumber;
import org.cellbroadcast.delivery.Broadcast;
import org.cellbroadcast.delivery.Delivery;
import org.cellbroadcast.delivery.Extent;
import org.cellbroadcast.warning.Message;
import org.cellbroadcast.warning.SerialRegister;
import org.cellbroadcast.warning.Warning;
import org.springframework.stereotype.Component;

/** Maps warnings to rows. Its calls join the caller's transaction. */
@Component
class WarningStore implements SerialRegister {
    private final EntityManager entities;
    private final BroadcastRepository broadcasts;
    private final Deliveries deliveries;

    WarningStore(EntityManager entities, BroadcastRepository broadcasts, Deliveries deliveries) {
        this.entities = entities;
        this.broadcasts = broadcasts;
        this.deliveries = deliveries;
    }

    Stored load(WarningRow row) {
        return load(List.of(row)).get(0);
    }

    List<Stored> load(List<WarningRow> rows) {
        List<BroadcastRow> all =
                broadcasts.ofWarnings(rows.stream().map(row -> row.id).toList());
        Map<UUID, Delivery> statuses = deliveries.of(all.stream().map(row -> row.id));
        Map<UUID, List<Message>> messages = all.stream()
                .collect(groupingBy(
                        row -> requireNonNull(row.warningId),
                        Collectors.mapping(BroadcastRow::message, Collectors.toList())));
        return rows.stream()
                .map(row -> new Stored(row, row.warning(messages.getOrDefault(row.id, List.of())), statuses))
                .toList();
    }

    /** Returns the intents that have changed, for the reconciler once they are committed. */
    List<Broadcast> save(WarningRow row, List<Message> before, Warning warning) {
        row.set(warning);
        entities.persist(row);
        Map<UUID, BroadcastRow> known = before.stream()
                .map(message ->
                        entities.find(BroadcastRow.class, message.broadcast().id()))
                .collect(toMap(it -> it.id, it -> it));
        int highest = known.values().stream().mapToInt(it -> it.position).max().orElse(0);
        int previous = 0;
        List<Broadcast> changed = new ArrayList<>();
        for (Message message : warning.messages()) {
            Broadcast broadcast = message.broadcast();
            BroadcastRow stored =
                    known.computeIfAbsent(broadcast.id(), id -> new BroadcastRow(warning.id(), broadcast));
            if (stored.position <= previous) {
                stored.position = ++highest;
            }
            previous = stored.position;
            stored.describe(message);
            if (stored.revision != broadcast.revision()) {
                stored.set(broadcast);
                changed.add(broadcast);
                if (broadcast.revision() > 0) {
                    broadcasts.revive(broadcast.id());
                }
            }
            entities.persist(stored);
        }
        return changed;
    }

    /** Also writes out the rest, so that plain SQL in the same transaction can refer to it. */
    void save(VersionRow version) {
        entities.persist(version);
        entities.flush();
    }

    void save(WarningRow row) {
        entities.persist(row);
        entities.flush();
    }

    /** Writes out and lets go of all rows, so that a long transaction does not look through them again and again. */
    void forget() {
        entities.flush();
        entities.clear();
    }

    void saveStopAll(Broadcast order) {
        BroadcastRow row = new BroadcastRow(null, order);
        row.set(order);
        entities.persist(row);
    }

    /** In one order for all callers, who may lock them. */
    List<UUID> liveWarnings() {
        return broadcasts.live().stream()
                .map(BroadcastRepository.Live::warningId)
                .filter(Objects::nonNull)
                .distinct()
                .sorted()
                .toList();
    }

    /** Each without the cells in which it has been replaced. */
    List<Broadcast> liveEtws() {
        List<Broadcast> live = live(MessageIdentifier::isEtws).stream()
                .map(BroadcastRow::broadcast)
                .toList();
        Map<UUID, Delivery> statuses = deliveries.of(live.stream().map(Broadcast::id));
        return live.stream()
                .map(broadcast -> {
                    Extent extent = broadcast.extent();
                    TargetSet replaced = Optional.ofNullable(statuses.get(broadcast.id()))
                            .map(Delivery::replaced)
                            .orElse(TargetSet.EMPTY);
                    return broadcast.with(
                            new Extent(extent.reach(), extent.wanted().minus(replaced), extent.barredPools()));
                })
                .toList();
    }

    /** The live messages of the chosen identifiers. */
    List<BroadcastRow> live(Predicate<MessageIdentifier> chosen) {
        return broadcasts.findByIdInOrderByIssuedAt(broadcasts.live().stream()
                .filter(it -> it.warningId() != null && chosen.test(new MessageIdentifier(it.messageIdentifier())))
                .map(BroadcastRepository.Live::id)
                .toList());
    }

    @Override
    public List<Use> uses(MessageIdentifier identifier, Instant releasedAfter) {
        return broadcasts.serials(identifier.value(), releasedAfter).stream()
                .map(it -> new Use(it.id(), new SerialNumber(it.serialNumber()), it.releasedAt()))
                .toList();
    }

    @Override
    public Optional<Payload> payloadOf(UUID broadcast) {
        return broadcasts.findById(broadcast).map(row -> row.broadcast().payload());
    }

    @Override
    public Footprint reachOf(UUID broadcast) {
        return broadcasts.findById(broadcast).orElseThrow().broadcast().extent().reach();
    }
}
