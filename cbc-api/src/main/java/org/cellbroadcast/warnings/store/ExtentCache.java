package org.cellbroadcast.warnings.store;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.nio.ByteBuffer;
import org.cellbroadcast.delivery.Extent;

/** Spares large extents from being decoded again for each look at their status. Small ones are not worth a look-up. */
final class ExtentCache {
    private static final int LARGE_OCTETS = 2048;

    /** The key is the stored form, so an entry cannot go stale. It lasts while anybody, such as the reconciler, uses it. */
    private static final Cache<ByteBuffer, Extent> KNOWN =
            Caffeine.newBuilder().weakValues().build();

    private ExtentCache() {}

    static byte[] store(Extent extent) {
        byte[] stored = StoredForm.of(extent);
        if (stored.length > LARGE_OCTETS) {
            KNOWN.put(ByteBuffer.wrap(stored), extent);
        }
        return stored;
    }

    static Extent read(byte[] stored) {
        return stored.length > LARGE_OCTETS
                ? KNOWN.get(ByteBuffer.wrap(stored), key -> StoredForm.extent(stored))
                : StoredForm.extent(stored);
    }
}
