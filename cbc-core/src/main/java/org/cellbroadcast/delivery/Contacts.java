package org.cellbroadcast.delivery;

import java.util.BitSet;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.cellbroadcast.area.Footprint;

/** The {@link Contact}s of one message in one pool, and the corrections that they are owed. */
final class Contacts {
    private final Map<Member, Contact> byMember = new LinkedHashMap<>();
    private final CellStates cellStates;

    record Correction(Operation operation, Footprint area) {}

    Contacts(CellStates cellStates) {
        this.cellStates = cellStates;
    }

    Contact of(Member member) {
        return byMember.computeIfAbsent(member, Contact::new);
    }

    Collection<Contact> all() {
        return byMember.values();
    }

    /** The positions for which a write is in flight. */
    BitSet writing() {
        BitSet positions = new BitSet();
        for (Contact contact : all()) {
            if (contact.inFlight instanceof Request.Write write) {
                cellStates.positionsCoveredBy(write.area().targets()).forEach(positions::set);
            }
        }
        return positions;
    }

    void recheck() {
        for (Contact contact : all()) {
            contact.unchecked = !contact.strays.isEmpty() || (!contact.written.isEmpty() && !cellStates.wantsAll());
        }
    }

    /**
     * A stop where the member holds a write that is no longer wanted, or a write where it may hold a stop. Targets that
     * are due are left out: the main request is on its way to them.
     */
    Optional<Correction> owedTo(Contact contact, long generation) {
        BitSet toStop = new BitSet();
        BitSet toWrite = new BitSet();
        cellStates
                .positionsOf(contact.written.targets())
                .filter(i -> !cellStates.isWanted(i))
                .forEach(toStop::set);
        contact.strays.forEach((operation, stray) -> cellStates
                .positionsCoveredBy(stray.area().targets())
                .forEach(i -> {
                    if (operation == Operation.STOP) {
                        toWrite.set(i, cellStates.isWanted(i));
                    } else if (!cellStates.isWanted(i) || stray.generation() != generation) {
                        toStop.set(i);
                    }
                }));
        return correction(Operation.STOP, toStop).or(() -> correction(Operation.WRITE, toWrite));
    }

    private Optional<Correction> correction(Operation operation, BitSet positions) {
        Footprint area =
                Addressing.of(cellStates, operation, i -> positions.get(i) && cellStates.dueOperation(i) == null);
        return area.isEmpty() ? Optional.empty() : Optional.of(new Correction(operation, area));
    }
}
