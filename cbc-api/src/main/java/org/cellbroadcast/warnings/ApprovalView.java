package org.cellbroadcast.warnings;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.time.Instant;
import java.util.List;
import org.cellbroadcast.text.Words;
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
    static ApprovalView of(Approval approval, boolean expired) {
        Approval.Decision decision = approval.decision();
        return new ApprovalView(
                approval.version(),
                expired && approval.isPending() ? "expired" : Words.of(approval.state()),
                approval.requester().name(),
                approval.requestedAt(),
                expired ? null : approval.request(),
                approval.messages(),
                approval.cells(),
                approval.wholeNetwork(),
                approval.notices(),
                decision == null ? null : decision.by(),
                decision == null ? null : decision.at(),
                decision == null ? null : decision.reason());
    }

    public boolean pending() {
        return request != null;
    }
}
