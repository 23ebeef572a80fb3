package org.cellbroadcast.cells.boundaries;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.cellbroadcast.warning.Refusal;
import org.jspecify.annotations.Nullable;

/** Puts the rings of a TopoJSON topology together from the arcs that they share (TopoJSON 1.0, section 2.1). */
final class Topology {
    private static final double JOINT_DEGREES = 1e-6;

    final Map<String, JsonObject> layers = new LinkedHashMap<>();
    /** The two numbers of {@code scale} and of {@code translate}, each as the x of a position. */
    @Nullable
    Map<String, Ring> transform;

    void addTo(Features features, NestedArrays encodedArcs) {
        Map<String, Long> areas = new LinkedHashMap<>();
        layers.forEach((name, layer) -> areas.put(
                name,
                geometries(layer).stream()
                        .filter(it -> it.hasPolygons() && isNamed(it))
                        .count()));
        String name = features.chooseLayer(areas);
        List<Ring> arcs = encodedArcs.map(arc -> decoded(arc.ring()));
        List<JsonObject> geometries = geometries(requireNonNull(layers.get(name)));
        String place = Features.list(List.of(name));
        for (int i = 0; i < geometries.size(); i++) {
            features.add(geometries
                    .get(i)
                    .feature(place + "[" + i + "]", it -> it.arcs, numbers -> ring(numbers.ring(), arcs, features)));
        }
    }

    /** A collection is a layer of features, unless it alone has an id or properties and so is one itself. */
    private static List<JsonObject> geometries(JsonObject layer) {
        boolean isFeature = isNamed(layer) && layer.parts.stream().noneMatch(Topology::isNamed);
        return layer.is("geometrycollection") && !isFeature ? layer.parts : List.of(layer);
    }

    private static boolean isNamed(JsonObject object) {
        return !object.id.isEmpty() || !object.properties.isEmpty();
    }

    /** In a quantized topology each position is a step from the one before it. */
    private Ring decoded(Ring arc) {
        if (transform == null) {
            return arc;
        }
        Ring scale = transform.get("scale");
        Ring translate = transform.get("translate");
        if (scale == null || translate == null || scale.size() < 2 || translate.size() < 2) {
            throw Refusal.invalid("transform", "needs a scale and a translate of two numbers each");
        }
        Ring positions = new Ring();
        double x = 0;
        double y = 0;
        for (int i = 0; i < arc.size(); i++) {
            x += arc.x(i);
            y += arc.y(i);
            positions.add(x * scale.x(0) + translate.x(0), y * scale.x(1) + translate.x(1));
        }
        return positions;
    }

    /** Every use of an arc counts its points again, so a small file cannot grow without bounds. */
    private static Ring ring(Ring numbers, List<Ring> arcs, Features features) {
        Ring ring = new Ring();
        for (int n = 0; n < numbers.size(); n++) {
            double number = numbers.x(n);
            boolean reversed = number < 0;
            double index = reversed ? -number - 1 : number;
            if (index % 1 != 0 || index >= arcs.size() || arcs.get((int) index).size() == 0) {
                return Ring.unreadable();
            }
            Ring arc = arcs.get((int) index);
            for (int i = 0; i < arc.size(); i++) {
                int at = reversed ? arc.size() - 1 - i : i;
                if (i > 0 || n == 0) {
                    features.addPoint(ring, arc.x(at), arc.y(at));
                } else if (!endsAt(ring, arc.x(at), arc.y(at))) {
                    return Ring.unreadable();
                }
            }
        }
        return ring;
    }

    private static boolean endsAt(Ring ring, double x, double y) {
        int last = ring.size() - 1;
        return Math.hypot(Math.IEEEremainder(ring.x(last) - x, 360), ring.y(last) - y) < JOINT_DEGREES;
    }
}
