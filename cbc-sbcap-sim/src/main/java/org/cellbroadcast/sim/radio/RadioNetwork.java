package org.cellbroadcast.sim.radio;

import static java.util.Objects.requireNonNull;

import java.time.Clock;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.cellbroadcast.area.Cell;
import org.cellbroadcast.area.CellId;
import org.cellbroadcast.area.Coverage;
import org.cellbroadcast.area.Position;
import org.cellbroadcast.area.RadioNode;
import org.cellbroadcast.area.Target;
import org.cellbroadcast.area.Technology;
import org.cellbroadcast.area.TrackingArea;
import org.jspecify.annotations.Nullable;

/** Radio nodes and their cells, each with one handset to begin with. It is safe for several threads. */
public final class RadioNetwork {
    private final Clock clock;
    /** It is shared with the views of this network, and is the lock of them all. */
    private final Map<CellId, RadioCell> cells;

    private final Map<RadioNode, List<RadioCell>> nodes;
    private final Map<TrackingArea, Set<RadioNode>> byTrackingArea;
    /** By the cell in which each began. */
    private final Map<CellId, Handset> handsets;

    private final Map<Handset, RadioCell> serving;
    private final Supplier<Gaps> gaps;

    /** One radio node's answer: the cells in which it did as told, with their counts of broadcasts. */
    public record Report(RadioNode node, Map<Cell, Integer> cells) {}

    public RadioNetwork(List<Cell> layout, Clock clock) {
        this.clock = clock;
        cells = new LinkedHashMap<>();
        nodes = new LinkedHashMap<>();
        byTrackingArea = new HashMap<>();
        handsets = new HashMap<>();
        serving = new HashMap<>();
        gaps = () -> Gaps.NONE;
        for (Cell facts : layout) {
            RadioCell cell = new RadioCell(facts);
            RadioNode node = nodeOf(facts.id());
            cells.put(facts.id(), cell);
            nodes.computeIfAbsent(node, key -> new ArrayList<>()).add(cell);
            byTrackingArea
                    .computeIfAbsent(cell.trackingArea(), key -> new LinkedHashSet<>())
                    .add(node);
            handsets.put(
                    facts.id(), addHandset(Handset.Preferences.of(facts.id().plmn()), facts.id()));
        }
    }

    private RadioNetwork(RadioNetwork whole, Supplier<Gaps> gaps) {
        clock = whole.clock;
        cells = whole.cells;
        nodes = whole.nodes;
        byTrackingArea = whole.byTrackingArea;
        handsets = whole.handsets;
        serving = whole.serving;
        this.gaps = gaps;
    }

    /** Returns this network as one core node sees it, whose orders do not reach what lies in its present gaps. */
    public RadioNetwork seenWith(Supplier<Gaps> present) {
        return new RadioNetwork(this, present);
    }

    public void setHabits(Habits habits) {
        synchronized (cells) {
            cells.values().forEach(cell -> cell.habits = habits);
        }
    }

    public boolean hasFailedForEmergencies(CellId id) {
        synchronized (cells) {
            return cell(id).hasFailedForEmergencies();
        }
    }

    /** Fails or restarts a GSM cell for emergency messages alone, without telling any BSC. */
    public void setEmergencyFailed(CellId id, boolean failed) {
        synchronized (cells) {
            cell(id).setEmergencyFailed(failed);
        }
    }

    /** eNBs are macro eNBs. gNB ids take every length from 22 to 32 bits in turn. 2G and 3G have no such node, so a location area stands for one. */
    public static RadioNode nodeOf(CellId cell) {
        if (cell.technology().keepsMessages()) {
            return new RadioNode(
                    cell.technology(), cell.plmn(), cell.locationArea().code(), 16);
        }
        return cell.technology() == Technology.NR
                ? RadioNode.of(cell, 22 + (int) (RadioNode.of(cell, 22).id() % 11))
                : RadioNode.macroEnbOf(cell);
    }

    public List<Cell> layout() {
        return cells.values().stream().map(cell -> cell.facts).toList();
    }

    public Cell facts(CellId id) {
        return cell(id).facts;
    }

    /** The tracking areas of an order that none of the pool's radio nodes serves. */
    public List<TrackingArea> unknownTo(String pool, Order order) {
        return order.routing().stream()
                .filter(area -> nodesIn(area).noneMatch(node -> reaches(pool, node)))
                .toList();
    }

    public boolean reaches(String pool, RadioNode node) {
        return nodes.getOrDefault(node, List.of()).stream()
                .filter(cell -> !gaps.get().hide(node, cell.trackingArea()))
                .map(cell -> cell.facts.route().pool())
                .anyMatch(own -> own == null || own.equals(pool));
    }

    /** Passes an order to those of a pool's radio nodes that it is routed to. */
    public List<Report> carryOut(String pool, Order order) {
        synchronized (cells) {
            Instant now = clock.instant();
            return ask(pool, order, cell -> cell.carryOut(order, now));
        }
    }

    /** The answers that a write would get. Nothing is broadcast. */
    public List<Report> rehearse(String pool, Order order) {
        synchronized (cells) {
            return ask(pool, order, cell -> cell.hasFailed() ? OptionalInt.empty() : OptionalInt.of(0));
        }
    }

    private List<Report> ask(String pool, Order order, Function<RadioCell, OptionalInt> action) {
        Set<Target> area = Set.copyOf(order.area());
        Stream<RadioNode> routed = order.routing().isEmpty()
                ? nodes.keySet().stream()
                : order.routing().stream().flatMap(this::nodesIn).distinct();
        List<Report> reports = new ArrayList<>();
        routed.filter(node -> reaches(pool, node)
                        && (order.node() == null || order.node().equals(node)))
                .filter(node -> order.radio() == null || order.radio() == node.technology())
                .forEach(node -> {
                    Map<Cell, Integer> done = new LinkedHashMap<>();
                    for (RadioCell cell : requireNonNull(nodes.get(node))) {
                        if (cell.isIn(area)) {
                            action.apply(cell).ifPresent(count -> done.put(cell.facts, count));
                        }
                    }
                    reports.add(new Report(node, done));
                });
        return reports;
    }

    public List<OnAir> onAir(CellId id) {
        synchronized (cells) {
            return cell(id).onAir(clock.instant());
        }
    }

    public boolean hasFailed(CellId id) {
        synchronized (cells) {
            return cell(id).hasFailed();
        }
    }

    /** Fails or restarts a cell, without telling any core node. */
    public void setFailed(CellId id, boolean failed) {
        synchronized (cells) {
            cell(id).setFailed(failed);
        }
    }

    /** The handset that began in that cell, once it has heard the next repetition. */
    public Handset handsetOf(CellId id) {
        synchronized (cells) {
            Handset handset = requireNonNull(handsets.get(cell(id).facts.id()));
            requireNonNull(serving.get(handset)).repeat(clock.instant());
            return handset;
        }
    }

    /** It stands at the cell's mast, if that has a position. */
    public Handset addHandset(Handset.Preferences preferences, CellId id) {
        synchronized (cells) {
            Handset handset = new Handset(preferences);
            move(handset, id, null);
            return handset;
        }
    }

    /** Without a position, the handset goes to the cell's mast. */
    public void move(Handset handset, CellId to, @Nullable Position position) {
        synchronized (cells) {
            RadioCell cell = cell(to);
            RadioCell former = serving.put(handset, cell);
            if (former != null) {
                former.camped.remove(handset);
            }
            Coverage coverage = cell.facts.coverage();
            handset.moveTo(position != null || coverage == null ? position : coverage.position());
            cell.camped.add(handset);
            cell.repeat(clock.instant());
        }
    }

    /** Empty if the pool has no such cell. */
    <T> Optional<T> inCell(CellId id, String pool, BiFunction<RadioCell, Instant, T> action) {
        synchronized (cells) {
            return Optional.ofNullable(cells.get(id))
                    .filter(cell -> pool.equals(cell.facts.route().pool())
                            && !gaps.get().hide(nodeOf(id), cell.trackingArea()))
                    .map(cell -> action.apply(cell, clock.instant()));
        }
    }

    private Stream<RadioNode> nodesIn(TrackingArea area) {
        return byTrackingArea.getOrDefault(area, Set.of()).stream();
    }

    private RadioCell cell(CellId id) {
        RadioCell cell = cells.get(id);
        if (cell == null) {
            throw new IllegalArgumentException("the simulated network has no cell " + id);
        }
        return cell;
    }
}
