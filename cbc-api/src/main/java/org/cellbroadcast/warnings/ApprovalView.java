package org.cellbroadcast.warnings;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What an approver sees of the latest version that needed one. */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record ApprovalView(
        int version,
        String state,
        String requestedBy,
        Instant requestedAt,
        @Nullable WarningRequest request,
        List<MessageView> messages,
        int cells,
        boolean wholeNetwork,
        List<String> notices,
        @Nullable String decidedBy,
        @Nullable Instant decidedAt,
        @Nullable String reason) {
    public boolean pending() {
        return request != null;
    }
}
