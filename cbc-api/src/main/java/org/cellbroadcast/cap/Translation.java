package org.cellbroadcast.cap;

import java.util.List;
import org.cellbroadcast.warning.Findings;
import org.jspecify.annotations.Nullable;

/**
 * What an Alert or Update asks to have broadcast.
 *
 * @param blocks those with cells first
 * @param exclusion why the profile does not broadcast it at all
 * @param expired whether the time of every block is up
 * @param allClear whether every block that has not expired says that the danger is over
 * @param continued where, beside blocks that are for broadcast, others only say that the warning goes on
 */
record Translation(
        List<Block> blocks,
        Findings findings,
        Profile profile,
        @Nullable String exclusion,
        boolean expired,
        boolean allClear,
        Place continued) {
    boolean isTest() {
        return blocks.stream().anyMatch(Block::isTest);
    }

    Translation with(List<Block> others) {
        return new Translation(others, findings, profile, exclusion, expired, allClear, continued);
    }
}
