package org.cellbroadcast.sim;

import java.time.Clock;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.cellbroadcast.area.Area;
import org.cellbroadcast.area.Footprint;
import org.cellbroadcast.area.Inventory;
import org.cellbroadcast.cbs.MessageIdentifier;
import org.cellbroadcast.delivery.Broadcast;
import org.cellbroadcast.delivery.Delivery;
import org.cellbroadcast.delivery.Peer;
import org.cellbroadcast.delivery.Progress;
import org.cellbroadcast.delivery.Standing;
import org.cellbroadcast.warning.Composer;
import org.cellbroadcast.warning.Cut;
import org.cellbroadcast.warning.Findings;
import org.cellbroadcast.warning.Message;
import org.cellbroadcast.warning.Policy;
import org.cellbroadcast.warning.Proposal;
import org.cellbroadcast.warning.SerialRegister;
import org.cellbroadcast.warning.Serials;
import org.cellbroadcast.warning.Warning;

/** The server's part without REST or a database: the real rules over a store in memory. */
final class Desk implements SerialRegister {
    final Map<UUID, Warning> warnings = new LinkedHashMap<>();
    final Map<UUID, Broadcast> broadcasts = new LinkedHashMap<>();
    final Map<UUID, Delivery> deliveries = new HashMap<>();
    final List<Peer> peers = new ArrayList<>();
    Inventory inventory;
    Consumer<List<Broadcast>> onCommit = committed -> {};

    private final Map<UUID, Instant> released = new HashMap<>();
    private final Clock clock;
    private final Random random;

    Desk(Inventory inventory, Clock clock, Random random) {
        this.inventory = inventory;
        this.clock = clock;
        this.random = random;
    }

    UUID send(Ask ask) {
        return commit(Warning.issue(compose(ask), ask.timing(), occasion()));
    }

    void update(UUID id, Ask ask) {
        commit(warnings.get(id).update(compose(ask), ask.timing(), occasion()));
    }

    void cancel(UUID id, List<String> languages, Area area) {
        commit(warnings.get(id).cancel(languages, area, inventory, clock.instant()));
    }

    void load(Inventory next) {
        inventory = next;
        List.copyOf(warnings.values()).forEach(warning -> commit(warning.extend(next, clock.instant())));
    }

    void trigger(UUID id) {
        commit(warnings.get(id).trigger(occasion()));
    }

    UUID stopAll(Area area) {
        Footprint cut = inventory.resolve(area).footprint();
        for (Warning warning : List.copyOf(warnings.values())) {
            commit(warning.narrow(message -> true, Cut.of(area, cut), clock.instant()));
        }
        Broadcast order = Broadcast.stopAll(newId(), cut, clock.instant());
        save(List.of(order));
        return order.id();
    }

    void store(List<Delivery> changes) {
        for (Delivery delivery : changes) {
            deliveries.put(delivery.broadcast(), delivery);
            if (!delivery.finished()) {
                released.remove(delivery.broadcast());
            } else if (delivery.revision()
                    == broadcasts.get(delivery.broadcast()).revision()) {
                released.putIfAbsent(delivery.broadcast(), clock.instant());
            }
        }
    }

    List<Broadcast> live() {
        return broadcasts.values().stream()
                .filter(it -> !released.containsKey(it.id()))
                .toList();
    }

    Standing standing(UUID broadcast) {
        return new Standing(broadcasts.get(broadcast), deliveries.get(broadcast), peers, clock.instant());
    }

    Progress progress(UUID warning) {
        Map<Boolean, List<Standing>> byRole = warnings.get(warning).messages().stream()
                .collect(Collectors.partitioningBy(
                        Message::isCurrent,
                        Collectors.mapping(it -> standing(it.broadcast().id()), Collectors.toList())));
        return new Progress(byRole.get(true), byRole.get(false));
    }

    @Override
    public List<Use> uses(MessageIdentifier identifier, Instant releasedAfter) {
        return broadcasts.values().stream()
                .filter(it -> !it.stopAll() && it.key().identifier().equals(identifier))
                .map(it -> new Use(it.id(), it.key().serial(), released.get(it.id())))
                .filter(use -> use.releasedAt() == null || use.releasedAt().isAfter(releasedAfter))
                .toList();
    }

    @Override
    public Footprint reachOf(UUID broadcast) {
        return broadcasts.get(broadcast).extent().reach();
    }

    private List<Proposal> compose(Ask ask) {
        Findings findings = new Findings();
        List<Proposal> proposals = Composer.compose(ask.draft(), Policy.DEFAULT, inventory, clock.instant(), findings);
        findings.refuseIfFaulty();
        return proposals;
    }

    private Warning.Occasion occasion() {
        Instant now = clock.instant();
        return new Warning.Occasion(now, new Serials(this, random, now), this::newId, new Findings());
    }

    private UUID newId() {
        return new UUID(broadcasts.size(), random.nextLong());
    }

    private UUID commit(Warning warning) {
        warning.refuseTestOver(live(), clock.instant());
        warnings.put(warning.id(), warning);
        save(warning.messages().stream()
                .map(Message::broadcast)
                .filter(it -> !it.equals(broadcasts.get(it.id())))
                .toList());
        return warning.id();
    }

    private void save(List<Broadcast> changed) {
        for (Broadcast broadcast : changed) {
            broadcasts.put(broadcast.id(), broadcast);
            released.remove(broadcast.id());
        }
        onCommit.accept(changed);
    }
}
