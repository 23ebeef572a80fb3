package org.cellbroadcast.warnings;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toSet;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.cellbroadcast.area.Area;
import org.cellbroadcast.area.Footprint;
import org.cellbroadcast.area.Inventory;
import org.cellbroadcast.area.Route;
import org.cellbroadcast.area.Target;
import org.cellbroadcast.area.TargetSet;
import org.cellbroadcast.area.Technology;
import org.cellbroadcast.area.WholeNetwork;
import org.cellbroadcast.cells.Geocodes;
import org.cellbroadcast.delivery.Peer;
import org.cellbroadcast.warning.Cut;
import org.cellbroadcast.warning.Findings;
import org.cellbroadcast.warning.Refusal;
import org.jspecify.annotations.Nullable;

@JsonInclude(JsonInclude.Include.NON_NULL)
public record StopAllRequest(
        @Nullable AreaRequest area, @Nullable String pool) {

    /** Where the order goes, and what it does to each of our own messages. */
    public record Scope(Footprint footprint, Cut cut) {}

    public Scope read(Inventory inventory, Geocodes geocodes, List<Peer> peers) {
        if ((area == null) == (pool == null)) {
            throw Refusal.invalid("area", "give either an area or a pool");
        }
        if (pool != null) {
            String name = pool;
            if (peers.stream().noneMatch(peer -> peer.pool().equals(name))) {
                throw Refusal.invalid("pool", "no peer is in that pool");
            }
            // An RNC can be given only cells.
            boolean rnc = peers.stream()
                    .anyMatch(peer ->
                            peer.pool().equals(name) && peer.technologies().contains(Technology.UMTS));
            TargetSet targets = rnc
                    ? inventory
                            .resolve(Area.WHOLE_NETWORK)
                            .footprint()
                            .servedBy(name, Set.of(Technology.UMTS))
                            .targets()
                            .filter(Target::isCell)
                    : TargetSet.of(new WholeNetwork());
            if (targets.isEmpty()) {
                throw Refusal.invalid(
                        "pool",
                        "an RNC must be told its service areas, and the inventory has none; name them in an area");
            }
            return new Scope(
                    Footprint.of(targets, key -> new Route(null, name)),
                    Cut.ofPool(name, peers.stream().map(Peer::pool).collect(toSet())));
        }
        Findings findings = new Findings();
        Optional<Area> named = requireNonNull(area).read("area", geocodes, findings);
        findings.refuseIfFaulty();
        Inventory.Resolution found = inventory.resolve(named.orElseThrow());
        // Whatever is on air may be in cells that the inventory lacks, so named targets go out as they are.
        TargetSet targets = named.orElseThrow().targets();
        Footprint cut = found.footprint().union(Footprint.of(targets));
        if (cut.isEmpty()) {
            throw Refusal.invalid("area", "no cell in the inventory covers it");
        }
        return new Scope(cut, Cut.of(named.orElseThrow(), cut));
    }
}
