package org.cellbroadcast.area;

import java.util.List;

/**
 * An area as its sender described it: the union of named targets and drawn shapes.
 *
 * @param awaited the cells of its geocodes that the inventory lacks, and that belong to it once they are imported
 * @param except cells that do not belong to it, wherever they lie
 */
public record Area(TargetSet targets, List<Shape> shapes, TargetSet awaited, TargetSet except) {
    public static final Area WHOLE_NETWORK = of(new WholeNetwork());

    public Area {
        if (targets.isEmpty() && shapes.isEmpty() && awaited.isEmpty()) {
            throw new IllegalArgumentException("the area is empty; give cells, trackingAreas, emergencyAreas,"
                    + " geometry or circles, or say \"wholeNetwork\": true");
        }
        if (targets.hasWholeNetwork() && targets.size() + shapes.size() + awaited.size() > 1) {
            throw new IllegalArgumentException(
                    "wholeNetwork stands beside a smaller area; remove the one that you do not mean");
        }
        shapes = List.copyOf(shapes);
    }

    public Area(TargetSet targets, List<Shape> shapes, TargetSet awaited) {
        this(targets, shapes, awaited, TargetSet.EMPTY);
    }

    public Area(TargetSet targets, List<Shape> shapes) {
        this(targets, shapes, TargetSet.EMPTY);
    }

    /** The same, with the awaited cells among its targets. This is the form to keep for later inventories. */
    public Area namingAwaited() {
        return new Area(targets.union(awaited), shapes, TargetSet.EMPTY, except);
    }

    public Area without(TargetSet cells) {
        return new Area(targets, shapes, awaited, except.union(cells));
    }

    public static Area of(Target... targets) {
        return new Area(TargetSet.of(targets), List.of());
    }

    public static Area of(Shape... shapes) {
        return new Area(TargetSet.EMPTY, List.of(shapes));
    }
}
