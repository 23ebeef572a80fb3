package org.cellbroadcast.area;

import java.util.List;

/** An area as its sender described it: the union of named targets and drawn shapes. */
public record Area(TargetSet targets, List<Shape> shapes) {
    public static final Area WHOLE_NETWORK = of(new WholeNetwork());

    public Area {
        if (targets.isEmpty() && shapes.isEmpty()) {
            throw new IllegalArgumentException("the area is empty; give cells, trackingAreas, emergencyAreas,"
                    + " geometry or circles, or say \"wholeNetwork\": true");
        }
        if (targets.hasWholeNetwork() && targets.size() + shapes.size() > 1) {
            throw new IllegalArgumentException(
                    "wholeNetwork stands beside a smaller area; remove the one that you do not mean");
        }
        shapes = List.copyOf(shapes);
    }

    public static Area of(Target... targets) {
        return new Area(TargetSet.of(targets), List.of());
    }

    public static Area of(Shape... shapes) {
        return new Area(TargetSet.EMPTY, List.of(shapes));
    }
}
