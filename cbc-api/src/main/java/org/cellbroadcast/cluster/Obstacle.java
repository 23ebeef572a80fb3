package org.cellbroadcast.cluster;

import org.cellbroadcast.web.Problems;
import org.springframework.core.NestedExceptionUtils;

/** What keeps a warning from going out. */
record Obstacle(Cause cause, String detail) {
    enum Cause {
        DATABASE,
        DISK_FULL,
        STANDBY_AWAY,
        NO_LEADER,
        PAUSED
    }

    static Obstacle ofFailedWrite(Throwable error) {
        return new Obstacle(
                Problems.isDiskFull(error) ? Cause.DISK_FULL : Cause.DATABASE,
                String.valueOf(NestedExceptionUtils.getMostSpecificCause(error).getMessage())
                        .replaceAll("\\s+", " "));
    }
}
