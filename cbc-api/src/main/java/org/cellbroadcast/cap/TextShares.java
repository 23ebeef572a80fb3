package org.cellbroadcast.cap;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Stream;
import org.cellbroadcast.area.Inventory;
import org.cellbroadcast.area.TargetSet;
import org.cellbroadcast.delivery.Extent;
import org.cellbroadcast.warnings.Intake;

/**
 * Divides a text between the warnings that have had it, as where an Update merges two. Each keeps the cells that know its
 * Serial Number, and the last takes the new ones.
 */
final class TextShares {
    /** Where a warning has a text on air, and where it has ever had it. */
    private record Known(TargetSet onAir, TargetSet ever) {}

    private record Key(UUID warning, String digest) {}

    private final Placements placements;
    private final ReturningTexts returning;
    private final Inventory inventory;
    private final Intake intake;

    /** As it was before the first of the warnings was updated. */
    private final Map<Key, Known> known = new HashMap<>();

    TextShares(Placements placements, ReturningTexts returning, Inventory inventory, Intake intake) {
        this.placements = placements;
        this.returning = returning;
        this.inventory = inventory;
        this.intake = intake;
    }

    /** Those of the warnings that keep some of its cells; or else the last. */
    List<UUID> concerned(Block block, List<UUID> homes) {
        if (homes.size() < 2) {
            return homes;
        }
        Set<UUID> keeping = block.fenced() ? Set.of() : claims(block, homes).keySet();
        return keeping.isEmpty()
                ? homes.subList(homes.size() - 1, homes.size())
                : homes.stream().filter(keeping::contains).toList();
    }

    /** The part of a text that goes to one of its warnings. */
    Optional<Block> shareOf(Block block, List<UUID> homes, UUID warning) {
        if (homes.size() == 1 || !homes.contains(warning)) {
            return Optional.of(block).filter(it -> homes.contains(warning));
        }
        Map<UUID, TargetSet> claims = claims(block, homes);
        Optional<TargetSet> own = Optional.ofNullable(claims.remove(warning));
        if (!warning.equals(homes.get(homes.size() - 1))) {
            return own.map(cells -> block.in(Place.ofCells(cells)));
        }
        return Optional.of(block.in(block.place().without(TargetSet.unionOf(claims.values()))))
                .filter(it -> !it.place().knownCells(inventory).isEmpty());
    }

    /** A cell goes to the warning that has the text on air there, or else to the newest that has had it there. */
    private Map<UUID, TargetSet> claims(Block block, List<UUID> homes) {
        Map<UUID, TargetSet> claims = new HashMap<>();
        TargetSet left = block.place().knownCells(inventory);
        for (Function<Known, TargetSet> cells : List.<Function<Known, TargetSet>>of(Known::onAir, Known::ever)) {
            for (int i = homes.size() - 1; i >= 0; i--) {
                TargetSet own = left.filter(cells.apply(knownIn(homes.get(i), block))::contains);
                if (!own.isEmpty()) {
                    claims.merge(homes.get(i), own, TargetSet::union);
                    left = left.minus(own);
                }
            }
        }
        return claims;
    }

    private Known knownIn(UUID warning, Block block) {
        return known.computeIfAbsent(new Key(warning, block.digest()), key -> {
            List<Extent> extents = intake.messages(warning).stream()
                    .filter(it -> block.text().equals(it.text()))
                    .map(it -> it.broadcast().extent())
                    .toList();
            Stream<TargetSet> ever = extents.isEmpty()
                    ? placements.all().stream()
                            .filter(it -> it.aired()
                                    && it.warning().equals(warning)
                                    && it.digest().equals(key.digest()))
                            .map(returning::cellsOf)
                    : extents.stream().map(it -> it.reach().targets());
            return new Known(
                    TargetSet.unionOf(extents.stream().map(Extent::wanted).toList()), TargetSet.unionOf(ever.toList()));
        });
    }
}
