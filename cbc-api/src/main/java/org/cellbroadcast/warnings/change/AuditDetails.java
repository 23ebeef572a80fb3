package org.cellbroadcast.warnings.change;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.util.List;
import org.cellbroadcast.warning.Warning;
import org.cellbroadcast.warnings.MessageView;
import org.cellbroadcast.warnings.approval.Approval;
import org.jspecify.annotations.Nullable;

/** What the audit log says of the changes to a warning. */
final class AuditDetails {
    /** A version, with the identifier, Serial Number, text and any Warning Type of each message. */
    record Version(int version, List<Reference> messages) {
        static Version of(Warning warning) {
            return new Version(
                    warning.version(),
                    MessageView.of(warning).stream()
                            .map(it -> new Reference(
                                    it.messageIdentifier(),
                                    it.serialNumber(),
                                    it.text(),
                                    it.warningType(),
                                    it.warningTypeName()))
                            .toList());
        }
    }

    @JsonInclude(JsonInclude.Include.NON_NULL)
    record Reference(
            int messageIdentifier,
            int serialNumber,
            @Nullable String text,
            @Nullable Integer warningType,
            @Nullable String warningTypeName) {}

    /** The approval, rejection or withdrawal of a version. */
    @JsonInclude(JsonInclude.Include.NON_NULL)
    record Decision(
            int version, String requestedBy, @Nullable String reason) {
        static Decision of(Approval decided) {
            return new Decision(
                    decided.version(),
                    decided.requester().name(),
                    requireNonNull(decided.decision()).reason());
        }
    }

    /** A cancel has taken a part out of a pending version, which has this many cells left. */
    record Exclusion(int version, String requestedBy, int cells) {}

    private AuditDetails() {}
}
