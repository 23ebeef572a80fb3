package org.cellbroadcast.peers;

import static java.util.Objects.requireNonNull;

import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import org.cellbroadcast.delivery.Link;
import org.cellbroadcast.delivery.LinkEvent;
import org.cellbroadcast.delivery.Switchboard;

/**
 * The leader's links, one for each stored peer or member of a set, on a {@link Switchboard} that lasts for its term.
 */
final class Links {
    final Switchboard switchboard;
    private final Connector connector;
    private final MeterRegistry meters;
    private final Meter backlog;
    private final Map<String, Open> open = new HashMap<>();

    private final Map<String, Consumer<LinkEvent>> listeners = new HashMap<>();

    private record Open(PeerSettings settings, List<Meter> meters) {}

    Links(Switchboard switchboard, Connector connector, MeterRegistry meters) {
        this.switchboard = switchboard;
        this.connector = connector;
        this.meters = meters;
        backlog = Gauge.builder("cbc.backlog", switchboard, Switchboard::backlog)
                .description("Messages that wait for a link or a retry, once for each pool")
                .register(meters);
    }

    /** Settings that are unchanged leave their link alone. */
    void follow(SortedMap<String, PeerSettings> peers) {
        peers.forEach((name, settings) -> {
            if (!open.containsKey(name) || !open.get(name).settings().equals(settings)) {
                forget(name);
                connect(name, settings);
            }
        });
        for (String name : List.copyOf(open.keySet())) {
            if (!peers.containsKey(name)) {
                forget(name);
                switchboard.remove(name);
            }
        }
    }

    /** Has everything that should be on air in a link's pool written again, through that link if possible. */
    void writeAgainThrough(String name) {
        requireNonNull(listeners.get(name)).accept(new LinkEvent.ReportsLost());
    }

    void close() {
        List.copyOf(open.keySet()).forEach(this::forget);
        meters.remove(backlog);
        switchboard.close();
    }

    private void forget(String name) {
        listeners.remove(name);
        Optional.ofNullable(open.remove(name))
                .ifPresent(former -> former.meters().forEach(meters::remove));
    }

    private void connect(String name, PeerSettings settings) {
        Function<Consumer<LinkEvent>, Link> opener = opener(settings);
        switchboard.connect(settings.peer(name), listener -> {
            listeners.put(name, listener);
            return opener.apply(listener);
        });
        Meter gauge = Gauge.builder(
                        "cbc.peer.up", () -> switchboard.problem(name).isEmpty() ? 1 : 0)
                .description("1 while the link is up")
                .tags("peer", name, "pool", settings.pool())
                .register(meters);
        open.put(
                name,
                new Open(
                        settings,
                        List.of(
                                gauge,
                                pdus(name, "sent", Link.Counts::sent),
                                pdus(name, "received", Link.Counts::received))));
    }

    private Function<Consumer<LinkEvent>, Link> opener(PeerSettings settings) {
        try {
            return settings.opener(connector);
        } catch (IllegalArgumentException e) {
            return listener -> new Unopened(String.valueOf(e.getMessage()));
        }
    }

    private Meter pdus(String name, String direction, ToLongFunction<Link.Counts> count) {
        return FunctionCounter.builder(
                        "cbc.pdus",
                        switchboard,
                        it -> it.link(name)
                                .map(link -> count.applyAsLong(link.counts()))
                                .orElse(0L))
                .description("PDUs, and on N50 transfers, their answers and notifications")
                .tags("peer", name, "direction", direction)
                .register(meters);
    }
}
