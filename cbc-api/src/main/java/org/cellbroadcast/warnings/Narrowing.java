package org.cellbroadcast.warnings;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A cancel that says what is to remain of some messages. The warning's other messages stay as they are. */
public record Narrowing(List<Remainder> messages) {
    /**
     * What remains of the message with this id.
     *
     * @param area absent if nothing does
     */
    public record Remainder(String id, @Nullable AreaRequest area) {}
}
