package org.cellbroadcast.delivery;

import java.util.Set;
import org.cellbroadcast.area.Technology;

/**
 * An MME, AMF, BSC or RNC, as far as the reconciler needs to know it.
 *
 * @param askAll whether every member of its pool gets every request, rather than the next member only after a failure
 * @param maxBroadcasts for radio nodes that never broadcast a Number of Broadcasts of 0: the largest number to ask
 *     for, which is renewed before it runs out. With 0, a message without an end is asked for until it is stopped
 * @param concurrentBroadcast false for eNBs or gNBs in which every write replaces what the cell holds
 */
public record Peer(
        String name,
        String pool,
        Set<Technology> technologies,
        boolean askAll,
        int maxBroadcasts,
        boolean concurrentBroadcast,
        SharedRadioNetwork sharing) {

    public Peer {
        // A count is renewed at least one period before it runs out, which a count of 1 leaves no time for.
        if (maxBroadcasts < 0 || maxBroadcasts == 1 || maxBroadcasts > Schedule.MAX_COUNT) {
            throw new IllegalArgumentException(
                    "maxBroadcasts is 2 to " + Schedule.MAX_COUNT + ", or 0 for no limit, not " + maxBroadcasts);
        }
    }

    public Peer(String name, String pool, Set<Technology> technologies, boolean askAll) {
        this(name, pool, technologies, askAll, 0, true, SharedRadioNetwork.NONE);
    }
}
