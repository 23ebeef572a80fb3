package org.cellbroadcast.warnings.store;

import java.time.Instant;
import java.util.UUID;

/** UUIDs of version 7 (RFC 9562), which sort by time and so keep an index compact. */
public final class TimeOrderedIds {
    private TimeOrderedIds() {}

    public static UUID at(Instant now) {
        UUID random = UUID.randomUUID();
        return new UUID(
                now.toEpochMilli() << 16 | 0x7000 | (random.getMostSignificantBits() & 0xFFF),
                random.getLeastSignificantBits());
    }
}
