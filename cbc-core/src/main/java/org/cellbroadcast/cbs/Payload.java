package org.cellbroadcast.cbs;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What a message carries besides its identifiers. Any change to it but the handling needs a new serial number.
 *
 * @param content absent for an ETWS primary notification alone
 * @param coordinates encoded {@link WarningAreaCoordinates}, for a geofenced message
 * @param primary for a primary notification alone, where its sender wants another than its MI and SN imply
 */
public record Payload(
        @Nullable Content content,
        @Nullable Octets coordinates,
        @Nullable WarningType primary,
        Handling handling) {
    public static final Payload NONE = new Payload(null, null);

    public Payload(@Nullable Content content, @Nullable Octets coordinates) {
        this(content, coordinates, null, Handling.DEFAULT);
    }

    /** Present exactly for ETWS. */
    public Optional<WarningType> warningType(MessageKey key) {
        return primary != null ? Optional.of(primary) : WarningType.of(key);
    }

    /** Whether a handset receives the same. */
    public boolean isHeardAs(Payload other) {
        return equals(new Payload(other.content, other.coordinates, other.primary, handling));
    }
}
