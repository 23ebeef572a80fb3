package org.cellbroadcast.warnings;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.cellbroadcast.access.Caller;
import org.cellbroadcast.area.Area;
import org.cellbroadcast.area.Footprint;
import org.cellbroadcast.area.Inventory;
import org.cellbroadcast.cbs.Catalogue;
import org.cellbroadcast.cbs.MessageIdentifier;
import org.cellbroadcast.cells.Geocodes;
import org.cellbroadcast.text.Json;
import org.cellbroadcast.warning.Findings;
import org.cellbroadcast.warning.Problem;
import org.cellbroadcast.warning.Proposal;
import org.cellbroadcast.web.ApiException;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;

/**
 * A caller's limits, as they bear on warnings.
 *
 * @param area what it is limited to, if anything
 * @param cells what that comes to in the present inventory. It is empty if the area can no longer be read
 */
record CallerLimits(
        Caller caller, Optional<Area> area, @Nullable Footprint cells, Inventory inventory, Geocodes geocodes) {
    static CallerLimits of(Caller caller, Inventory inventory, Geocodes geocodes) {
        JsonNode json = caller.limits().area();
        if (json == null) {
            return new CallerLimits(caller, Optional.empty(), null, inventory, geocodes);
        }
        Optional<Area> area = read(json, geocodes);
        return new CallerLimits(
                caller,
                area,
                area.map(it -> inventory.resolve(it).footprint().union(Footprint.of(it.targets())))
                        .orElse(Footprint.EMPTY),
                inventory,
                geocodes);
    }

    private static Optional<Area> read(JsonNode json, Geocodes geocodes) {
        try {
            return Json.MAPPER.treeToValue(json, AreaRequest.class).read("area", geocodes, new Findings());
        } catch (JacksonException faultyClaim) {
            return Optional.empty();
        }
    }

    static void refuse(List<Problem> forbidden) {
        if (!forbidden.isEmpty()) {
            throw new ApiException(HttpStatus.FORBIDDEN, forbidden);
        }
    }

    List<Problem> toSend(List<Proposal> proposals) {
        if (!caller.limits().allowsWholeNetwork()
                && proposals.stream().anyMatch(it -> it.area().targets().hasWholeNetwork())) {
            return Stream.concat(
                            ofIdentifiers(proposals.stream().map(Proposal::identifier)),
                            Stream.of(new Problem("area.wholeNetwork", "this key lacks the right wholeNetwork")))
                    .toList();
        }
        return toApprove(proposals);
    }

    List<Problem> toApprove(List<Proposal> proposals) {
        return Stream.concat(
                        ofIdentifiers(proposals.stream().map(Proposal::identifier)),
                        ofAreas(proposals.stream().map(Proposal::area)))
                .toList();
    }

    /** A shape that lies within the caller's cells today could take in others tomorrow, unless it is the key's own. */
    Proposal confined(Proposal proposal) {
        boolean within = cells == null
                || proposal.catchment().areas().stream()
                        .allMatch(asked -> area.filter(own ->
                                        asked.targets().minus(own.targets()).isEmpty()
                                                && own.shapes().containsAll(asked.shapes()))
                                .isPresent());
        return within ? proposal : proposal.withoutCatchment();
    }

    /**
     * Another's warning can be changed only by a caller whose categories and area hold it.
     *
     * @param part the only cells that the change touches, if it does not touch all
     */
    void refuseUnlessMayChange(StoredWarning stored, @Nullable Footprint part) {
        caller.refuseUnlessMaySee(stored.row().owner);
        if (!caller.name().equals(stored.row().owner)) {
            Stream<Footprint> touched = stored.row().held
                    ? stored.row().pending().stream().flatMap(this::proposedAreas)
                    : part != null
                            ? Stream.of(part)
                            : stored.warning().current().stream()
                                    .map(message -> message.broadcast().extent().wantedArea());
            refuse(Stream.concat(ofIdentifiers(stored.identifiers()), ofAreas(touched))
                    .toList());
        }
    }

    /** One that can no longer be read could be anywhere. */
    private Stream<Footprint> proposedAreas(Approval pending) {
        Findings findings = new Findings();
        List<Area> areas =
                pending.submission().request().draft(geocodes, findings).areas();
        return (findings.problems().isEmpty() ? areas : List.of(Area.WHOLE_NETWORK))
                .stream().map(it -> inventory.resolve(it).footprint());
    }

    private Stream<Problem> ofIdentifiers(Stream<MessageIdentifier> identifiers) {
        return identifiers
                .distinct()
                .filter(identifier -> !caller.limits().allows(identifier))
                .map(identifier -> new Problem(
                        "category",
                        "this key may not use identifier " + identifier + " (" + Catalogue.categoryOf(identifier)
                                + ")"));
    }

    private Stream<Problem> ofAreas(Stream<Footprint> areas) {
        Footprint own = cells;
        return own == null
                ? Stream.empty()
                : areas.map(asked -> asked.select(i -> !own.covers(asked, i)))
                        .filter(outside -> !outside.isEmpty())
                        .limit(1)
                        .map(outside -> new Problem("area", "lies outside the area of this key: " + outside));
    }
}
