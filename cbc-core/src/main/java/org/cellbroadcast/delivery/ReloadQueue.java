package org.cellbroadcast.delivery;

import java.util.ArrayDeque;
import java.util.Deque;
import org.cellbroadcast.area.Footprint;

/**
 * The restarted radio nodes that wait to be sent one message again. After a PWS Restart Indication the message is
 * written with its original Serial Number to the restarted cells, through that radio node alone (TS 29.168 4.3.3E).
 */
final class ReloadQueue {
    /** Past this many waiting reloads, the cells are written in bulk instead of one radio node after the other. */
    private static final int MAX_RELOADS = 32;

    record Reload(PoolMember reporter, LinkEvent.CellsRestarted restart) {}

    private final Deque<Reload> reloads = new ArrayDeque<>();
    private final CellStates cellStates;

    ReloadQueue(CellStates cellStates) {
        this.cellStates = cellStates;
    }

    /** Marks the restarted cells as off the air. A restart that names no radio node leads to an ordinary write. */
    void add(PoolMember reporter, LinkEvent.CellsRestarted restart) {
        Footprint area = RequestAreas.reloadArea(cellStates, restart);
        cellStates.positionsOf(restart.cells()).forEach(cellStates::markOffAir);
        if (restart.node() == null) {
            RequestAreas.positionsToRewrite(cellStates, area).forEach(cellStates::markWriteDue);
        } else if (!area.isEmpty()) {
            reloads.add(new Reload(reporter, restart));
        }
        if (reloads.size() > MAX_RELOADS) {
            reloadInBulk();
        }
    }

    /** Turns every waiting reload into an ordinary write that is due. */
    void reloadInBulk() {
        reloads.forEach(reload -> RequestAreas.positionsToRewrite(
                        cellStates, RequestAreas.reloadArea(cellStates, reload.restart()))
                .forEach(cellStates::markWriteDue));
        reloads.clear();
    }

    boolean isEmpty() {
        return reloads.isEmpty();
    }

    Reload first() {
        return reloads.element();
    }

    void removeFirst() {
        reloads.remove();
    }
}
