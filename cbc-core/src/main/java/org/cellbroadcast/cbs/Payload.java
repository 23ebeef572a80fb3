package org.cellbroadcast.cbs;

import org.jspecify.annotations.Nullable;

/**
 * What a message carries besides its identifiers. Any change to it needs a new serial number.
 *
 * @param content absent for an ETWS primary notification alone
 * @param coordinates encoded {@link WarningAreaCoordinates}, for a geofenced message
 */
public record Payload(@Nullable Content content, @Nullable Octets coordinates) {
    public static final Payload NONE = new Payload(null, null);
}
