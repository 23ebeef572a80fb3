package org.cellbroadcast.release;

import static java.util.function.Function.identity;
import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Clock;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.cellbroadcast.area.Cell;
import org.cellbroadcast.area.CellId;
import org.cellbroadcast.area.Plmn;
import org.cellbroadcast.cbs.MessageKey;
import org.cellbroadcast.sim.CoreNode;
import org.cellbroadcast.sim.Layout;
import org.cellbroadcast.sim.Simulator;
import org.cellbroadcast.sim.radio.Handset;
import org.cellbroadcast.sim.radio.OnAir;
import org.cellbroadcast.sim.radio.Order;
import org.cellbroadcast.testing.Rest;
import org.cellbroadcast.transport.Transport;

/** What the simulated network broadcast and its handsets had shown at one moment, to be compared with a later one. */
final class Air {
    private final Simulator network;
    private final Map<CellId, Set<OnAir>> messages;
    private final Map<CellId, List<Handset.Alert>> alerts;
    private final Map<CoreNode, Integer> ordersSoFar;

    Air(Simulator network) {
        this.network = network;
        messages = byCell(cell -> Set.copyOf(network.radio().onAir(cell)));
        alerts = byCell(cell -> List.copyOf(network.radio().handsetOf(cell).shown()));
        ordersSoFar = network.nodes().stream()
                .collect(toMap(identity(), node -> node.orders().size()));
    }

    /** Has all four generations, each with the areas 1 to 6. */
    static Simulator newNetwork() {
        Layout layout = new Layout(Plmn.parse("001-01"), List.of("north", "south"), 3, 2)
                .with(Layout.Radio.LTE, Layout.Radio.NR, Layout.Radio.GSM, Layout.Radio.UMTS);
        return new Simulator(layout, Simulator.Options.onLoopback(Transport.TCP), Clock.systemUTC());
    }

    /** A server that starts writes each live message again. Until it has, an unchanged air would prove nothing. */
    void awaitRewrites() {
        assertThat(broadcasts()).isNotEmpty();
        Rest.eventually(() -> assertThat(broadcasts().filter(it -> !wasOrdered(Order.Kind.WRITE, it)))
                .as("live messages that have not been written again")
                .isEmpty());
    }

    void assertUnchanged() {
        assertThat(broadcasts().filter(it -> wasOrdered(Order.Kind.STOP, it) || wasOrdered(Order.Kind.STOP_ALL, it)))
                .as("live messages that were stopped")
                .isEmpty();
        Air now = new Air(network);
        messages.forEach((cell, before) -> assertThat(now.messages.get(cell))
                .as("the messages in %s", cell)
                .containsExactlyInAnyOrderElementsOf(before));
        alerts.forEach((cell, before) -> assertThat(now.alerts.get(cell))
                .as("the alerts on the handset in %s", cell)
                .isEqualTo(before));
    }

    static void awaitShown(Simulator network, String... texts) {
        Rest.eventually(() -> assertThat(new Air(network)
                        .alerts.values().stream()
                                .flatMap(List::stream)
                                .map(Handset.Alert::text)
                                .distinct())
                .contains(texts));
    }

    static void awaitGone(Simulator network, List<MessageKey> keys) {
        Rest.eventually(() -> assertThat(new Air(network)
                        .broadcasts()
                        .map(it -> it.message().key())
                        .distinct())
                .doesNotContainAnyElementsOf(keys));
    }

    /** Each warning of these tests has a text of its own. A primary notification has none, and is left out. */
    static void assertNobodyWasAlertedTwice(Simulator network) {
        new Air(network)
                .alerts.forEach((cell, shown) -> assertThat(shown)
                        .as("the alerts on the handset in %s", cell)
                        .filteredOn(alert -> !alert.primary())
                        .map(Handset.Alert::text)
                        .doesNotHaveDuplicates());
    }

    private record Broadcast(Cell cell, OnAir message) {
        @Override
        public String toString() {
            return message.key() + " in " + cell.id();
        }
    }

    private Stream<Broadcast> broadcasts() {
        return network.radio().layout().stream()
                .flatMap(cell -> messages.get(cell.id()).stream().map(message -> new Broadcast(cell, message)));
    }

    /** Tells whether the cell's pool has since been given such an order for the message in that cell. */
    private boolean wasOrdered(Order.Kind kind, Broadcast broadcast) {
        return network.nodes().stream()
                .filter(node -> node.pool().equals(broadcast.cell().route().pool()))
                .flatMap(node -> node.orders().stream().skip(ordersSoFar.get(node)))
                .filter(order -> order.kind() == kind && reaches(order, broadcast.cell()))
                .anyMatch(order -> kind == Order.Kind.STOP_ALL
                        || order.key().equals(broadcast.message().key()));
    }

    private static boolean reaches(Order order, Cell cell) {
        return (order.routing().isEmpty()
                        || order.routing().contains(cell.route().trackingArea()))
                && (order.area().isEmpty()
                        || order.area().contains(cell.id())
                        || order.area().contains(cell.route().trackingArea())
                        || cell.emergencyAreas().stream().anyMatch(order.area()::contains));
    }

    private <T> Map<CellId, T> byCell(Function<CellId, T> value) {
        return network.radio().layout().stream().map(Cell::id).collect(toMap(identity(), value));
    }
}
