package org.cellbroadcast.cbs;

import org.jspecify.annotations.Nullable;

/**
 * How a BSC or RNC is to schedule a message (TS 23.041 9.3.7 and 9.3.22). Handsets see nothing of it.
 *
 * @param priority without one, a live alert has high priority and anything else normal
 * @param extendedChannel for GSM. Handsets need not read that channel
 */
public record Handling(@Nullable Priority priority, boolean extendedChannel) {
    public static final Handling DEFAULT = new Handling(null, false);

    public enum Priority {
        HIGH,
        NORMAL,
        BACKGROUND
    }

    public Priority priorityOf(MessageIdentifier identifier) {
        return priority != null ? priority : identifier.isLiveAlert() ? Priority.HIGH : Priority.NORMAL;
    }
}
