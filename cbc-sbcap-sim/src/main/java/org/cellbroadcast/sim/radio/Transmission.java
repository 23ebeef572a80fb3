package org.cellbroadcast.sim.radio;

import org.cellbroadcast.cbs.DataCodingScheme;
import org.cellbroadcast.cbs.Octets;
import org.cellbroadcast.cbs.WarningType;
import org.jspecify.annotations.Nullable;

/** What a write asks a cell to broadcast. The octets are opaque to it; only handsets read them. */
public record Transmission(
        int periodSeconds,
        int count,
        boolean concurrent,
        @Nullable WarningType warningType,
        @Nullable DataCodingScheme coding,
        @Nullable Octets cbData,
        @Nullable Octets coordinates) {

    /** TS 36.413 8.12.1.2: some pairs of period and count mean that the text is not broadcast. */
    boolean carriesText() {
        return coding != null && cbData != null && (periodSeconds == 0 ? count == 1 : count > 0 || concurrent);
    }
}
