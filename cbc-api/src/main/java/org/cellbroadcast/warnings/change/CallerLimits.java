package org.cellbroadcast.warnings.change;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.cellbroadcast.access.Caller;
import org.cellbroadcast.area.Area;
import org.cellbroadcast.area.Footprint;
import org.cellbroadcast.area.Inventory;
import org.cellbroadcast.area.TargetSet;
import org.cellbroadcast.cbs.Catalogue;
import org.cellbroadcast.cells.Geocodes;
import org.cellbroadcast.text.HeapUse;
import org.cellbroadcast.text.Json;
import org.cellbroadcast.warning.Findings;
import org.cellbroadcast.warning.Problem;
import org.cellbroadcast.warning.Proposal;
import org.cellbroadcast.warnings.AreaRequest;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;

/**
 * A caller's limits, with its area resolved to cells.
 *
 * @param area what it is limited to, if anything
 * @param cells what that comes to in the inventory. It is absent if there is no limit, and empty if the area can no
 *     longer be read
 * @param wholeNetwork whether it may address the whole network as such
 */
record CallerLimits(
        Caller caller, Optional<Area> area, @Nullable Footprint cells, boolean wholeNetwork, Inventory inventory) {

    static CallerLimits of(Caller caller, Inventory inventory, Geocodes geocodes) {
        JsonNode json = caller.limits().area();
        Optional<Area> area = json == null ? Optional.empty() : HeapUse.uncharged(() -> read(json, geocodes));
        Footprint cells = json == null
                ? null
                : area.map(it -> inventory.resolve(it).footprint().union(Footprint.of(it.targets())))
                        .orElse(Footprint.EMPTY);
        return new CallerLimits(caller, area, cells, caller.limits().allowsWholeNetwork(), inventory);
    }

    private static Optional<Area> read(JsonNode json, Geocodes geocodes) {
        try {
            return Json.MAPPER.treeToValue(json, AreaRequest.class).read("area", geocodes, new Findings());
        } catch (JacksonException faultyClaim) {
            return Optional.empty();
        }
    }

    /** The right to the whole network guards against a sender's slip, so an approver does not need it. */
    CallerLimits asApprover() {
        return new CallerLimits(caller, area, cells, true, inventory);
    }

    /** A shape that lies within the caller's cells today could take in others tomorrow, unless it is the key's own. */
    Proposal confine(Proposal proposal) {
        return proposal.catchment().areas().stream().allMatch(this::isOwn) ? proposal : proposal.withoutCatchment();
    }

    /** For the same reason, a cancel in any other shape counts only for the cells that the shape has today. */
    Area confine(Area cancelled, Footprint today) {
        return cancelled.shapes().isEmpty() || today.isEmpty() || isOwn(new Area(TargetSet.EMPTY, cancelled.shapes()))
                ? cancelled
                : new Area(today.targets().union(cancelled.targets()), List.of());
    }

    private boolean isOwn(Area asked) {
        return cells == null
                || area.filter(own -> asked.targets()
                                        .minus(own.namingAwaited().targets())
                                        .isEmpty()
                                && own.shapes().containsAll(asked.shapes()))
                        .isPresent();
    }

    Footprint ownPartOf(Footprint asked) {
        return cells == null ? asked : asked.only(cells.covered(asked));
    }

    boolean permits(List<Effect> effects) {
        return objectionsTo(effects).isEmpty();
    }

    /** Why the caller may not bring these effects about; nothing if it may. */
    List<Problem> objectionsTo(List<Effect> effects) {
        if (wholeNetwork && !caller.limits().narrows()) {
            return List.of();
        }
        return effects.stream()
                .map(Effect::kind)
                .distinct()
                .sorted()
                .map(kind -> objectionsOfOneKind(
                        kind,
                        effects.stream()
                                .filter(it -> it.kind() == kind && !isOwnWork(it) && !isTestGivingWay(it))
                                .toList()))
                .filter(problems -> !problems.isEmpty())
                .findFirst()
                .orElse(List.of());
    }

    /** A caller can always stop what it has itself asked for, even if its area has since come to mean other cells. */
    private boolean isOwnWork(Effect effect) {
        return effect.kind() != Effect.Kind.START
                && effect.subject().author().equals(caller.name())
                && caller.maySee(effect.subject().owner());
    }

    /** A test never keeps a real warning off the air, and two tests need no protection from each other. */
    private static boolean isTestGivingWay(Effect effect) {
        return effect.kind() == Effect.Kind.REPLACE
                && effect.alert().identifier().isTest();
    }

    private List<Problem> objectionsOfOneKind(Effect.Kind kind, List<Effect> effects) {
        if (!effects.stream().allMatch(it -> caller.maySee(it.subject().owner()))) {
            return List.of(new Problem("Authorization", kind.context + "this key is limited to its own warnings"));
        }
        return Stream.concat(
                        // A region may keep its own cells out of a pending update of any category.
                        effects.stream()
                                .filter(it -> kind != Effect.Kind.EXCLUDE)
                                .flatMap(this::objectionsToIdentifiers)
                                .distinct(),
                        effects.stream()
                                .flatMap(it -> objectionToArea(it).stream())
                                .limit(1))
                .map(it -> new Problem(it.field(), kind.context + it.message()))
                .toList();
    }

    private Stream<Problem> objectionsToIdentifiers(Effect effect) {
        return effect.alert()
                .used()
                .filter(identifier -> !caller.limits().allows(identifier))
                .map(identifier -> new Problem(
                        identifier.equals(effect.alert().standard()) || effect.kind() != Effect.Kind.START
                                ? "category"
                                : "etws.warningType",
                        "this key may not use identifier " + identifier + " (" + Catalogue.categoryOf(identifier)
                                + ")"));
    }

    private Optional<Problem> objectionToArea(Effect effect) {
        Footprint asked = effect.area();
        if (effect.kind() == Effect.Kind.START
                && !wholeNetwork
                && asked.targets().hasWholeNetwork()) {
            return Optional.of(new Problem("area.wholeNetwork", "this key lacks the right wholeNetwork"));
        }
        Footprint outside = asked.without(ownPartOf(asked).targets());
        return outside.isEmpty()
                ? Optional.empty()
                : Optional.of(new Problem("area", "lies outside the area of this key: " + outside));
    }
}
