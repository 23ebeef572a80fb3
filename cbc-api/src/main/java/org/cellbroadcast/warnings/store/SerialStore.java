package org.cellbroadcast.warnings.store;

import static java.util.stream.Collectors.toSet;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.IntStream;
import org.cellbroadcast.area.Footprint;
import org.cellbroadcast.cbs.MessageIdentifier;
import org.cellbroadcast.cbs.Payload;
import org.cellbroadcast.database.Pause;
import org.cellbroadcast.warning.SerialRegister;
import org.cellbroadcast.warning.Serials;
import org.springframework.stereotype.Component;

/** Reads from the table of messages which Serial Numbers are in use. Its calls join the caller's transaction. */
@Component
public class SerialStore implements SerialRegister {
    private final BroadcastRepository broadcasts;
    private final Clock clock;
    private final Map<MessageIdentifier, Instant> crowdedUntil = new ConcurrentHashMap<>();

    private final Pause pause;

    SerialStore(BroadcastRepository broadcasts, Pause pause, Clock clock) {
        this.pause = pause;
        this.broadcasts = broadcasts;
        this.clock = clock;
    }

    /** Allocates for one transaction, which must hold the locks of its identifiers; see {@link Transactions#allocate}. */
    public Serials allocator() {
        return new Serials(this, ThreadLocalRandom.current(), clock.instant());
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
    public boolean mayLackUsesAfter(Instant time) {
        return pause.latest()
                .filter(it -> it.releasedAt() == null || it.releasedAt().isAfter(time))
                .isPresent();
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
