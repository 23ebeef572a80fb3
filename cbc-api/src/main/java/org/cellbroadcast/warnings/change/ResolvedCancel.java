package org.cellbroadcast.warnings.change;

import java.util.List;
import org.cellbroadcast.warnings.CancelRequest;

/**
 * A cancel whose area has been read.
 *
 * @param limits those of its sender
 */
record ResolvedCancel(CancelRequest request, CancelRequest.Part part, CallerLimits limits) {
    static ResolvedCancel ofAll(CallerLimits limits) {
        return new ResolvedCancel(CancelRequest.ALL, new CancelRequest.Part(null, List.of()), limits);
    }
}
