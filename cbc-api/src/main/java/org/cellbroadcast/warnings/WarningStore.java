package org.cellbroadcast.warnings;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toMap;
import static java.util.stream.Collectors.toSet;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cellbroadcast.area.Footprint;
import org.cellbroadcast.area.TargetSet;
import org.cellbroadcast.cbs.MessageIdentifier;
import org.cellbroadcast.cbs.Payload;
import org.cellbroadcast.delivery.Broadcast;
import org.cellbroadcast.delivery.Delivery;
import org.cellbroadcast.delivery.Extent;
import org.cellbroadcast.warning.Catchment;
import org.cellbroadcast.warning.Message;
import org.cellbroadcast.warning.SerialRegister;
import org.cellbroadcast.warning.Warning;
import org.springframework.stereotype.Component;

/** Maps warnings to rows. Its calls join the caller's transaction. */
@Component
class WarningStore implements SerialRegister {
    private final WarningRepository rows;
    private final BroadcastRepository broadcasts;
    private final Clock clock;
    private final Map<MessageIdentifier, Instant> crowdedUntil = new ConcurrentHashMap<>();

    WarningStore(WarningRepository rows, BroadcastRepository broadcasts, Clock clock) {
        this.rows = rows;
        this.broadcasts = broadcasts;
        this.clock = clock;
    }

    StoredWarning load(WarningRow row) {
        return load(List.of(row)).get(0);
    }

    List<StoredWarning> load(List<WarningRow> some) {
        Map<UUID, List<BroadcastRow>> all = broadcasts
                .ofWarnings(some.stream().map(row -> row.id).toList())
                .stream()
                .collect(groupingBy(row -> requireNonNull(row.warningId())));
        return some.stream()
                .map(row -> {
                    List<BroadcastRow> own = all.getOrDefault(row.id, List.of());
                    own.forEach(it -> row.positions.put(it.broadcast().id(), it.position()));
                    return new StoredWarning(
                            row,
                            row.warning(own.stream().map(BroadcastRow::message).toList()),
                            deliveriesOf(own));
                })
                .toList();
    }

    static Map<UUID, Delivery> deliveriesOf(List<BroadcastRow> messages) {
        return messages.stream()
                .flatMap(it -> Stream.ofNullable(it.delivery()))
                .collect(toMap(Delivery::broadcast, delivery -> delivery));
    }

    /** Returns the intents that have changed, for the reconciler once they are committed. */
    List<Broadcast> save(WarningRow row, List<Message> before, Warning warning) {
        row.set(warning);
        rows.save(row);
        Map<UUID, Message> known =
                before.stream().collect(toMap(message -> message.broadcast().id(), message -> message));
        int highest = row.positions.values().stream()
                .mapToInt(position -> position)
                .max()
                .orElse(0);
        int previous = 0;
        List<Broadcast> changed = new ArrayList<>();
        for (Message message : warning.messages()) {
            Broadcast broadcast = message.broadcast();
            Message old = known.get(broadcast.id());
            int stored = row.positions.getOrDefault(broadcast.id(), 0);
            int position = stored > previous ? stored : ++highest;
            boolean revised = old == null || old.broadcast().revision() != broadcast.revision();
            if (old == null) {
                broadcasts.add(warning.id(), position, message);
            } else if (revised || position != stored || !old.equals(message)) {
                broadcasts.change(position, message, revised);
            }
            if (revised) {
                changed.add(broadcast);
            }
            row.positions.put(broadcast.id(), position);
            previous = position;
        }
        return changed;
    }

    void saveStopAll(Broadcast order) {
        broadcasts.add(null, 0, new Message("", Message.Role.CURRENT, null, null, order, Catchment.NONE));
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
        return live(MessageIdentifier::isEtws).stream()
                .map(row -> {
                    Extent extent = row.broadcast().extent();
                    TargetSet replaced = Optional.ofNullable(row.delivery())
                            .map(Delivery::replaced)
                            .orElse(TargetSet.EMPTY);
                    return row.broadcast()
                            .with(new Extent(extent.reach(), extent.wanted().minus(replaced), extent.barredPools()));
                })
                .toList();
    }

    /** The live messages of the chosen identifiers. */
    List<BroadcastRow> live(Predicate<MessageIdentifier> chosen) {
        return broadcasts.findAll(broadcasts.live().stream()
                .filter(it -> it.warningId() != null && chosen.test(new MessageIdentifier(it.messageIdentifier())))
                .map(BroadcastRepository.Live::id)
                .toList());
    }

    @Override
    public List<Use> uses(MessageIdentifier identifier, Instant releasedAfter) {
        return uses(identifier, releasedAfter, IntStream.range(0, 256).boxed().collect(toSet()));
    }

    @Override
    public List<Use> uses(MessageIdentifier identifier, Instant releasedAfter, Set<Integer> codeEnds) {
        return broadcasts.uses(identifier, releasedAfter, codeEnds);
    }

    @Override
    public boolean isCrowded(MessageIdentifier identifier) {
        return clock.instant().isBefore(crowdedUntil.getOrDefault(identifier, Instant.MIN));
    }

    @Override
    public void noteCrowded(MessageIdentifier identifier) {
        crowdedUntil.put(identifier, clock.instant().plus(Duration.ofMinutes(1)));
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
