package org.cellbroadcast.cap;

import static java.util.Objects.requireNonNullElse;

import java.time.Instant;
import java.util.List;
import org.cellbroadcast.warnings.Intake;
import org.cellbroadcast.warnings.WarningView;

/** Takes the texts of a series off the air where their own message has them end sooner than their warning does. */
final class BranchExpiry {
    private final SeriesGraph series;
    private final Placements placements;
    private final WarningTexts texts;
    private final Intake intake;
    private final Instant now;

    BranchExpiry(SeriesGraph series, Placements placements, WarningTexts texts, Intake intake, Instant now) {
        this.series = series;
        this.placements = placements;
        this.texts = texts;
        this.intake = intake;
        this.now = now;
    }

    /** Branches that share a text share its Serial Number, and so its end. Here the one that expires sooner leaves the air. */
    void expire() {
        for (WarningView warning : placements.live()) {
            if (warning.awaitsApproval()) {
                continue;
            }
            List<Placement> early = placements.takeDue(warning.id(), now).stream()
                    .filter(it -> isOutlasted(it, warning) && !series.isSuperseded(placements.messageOf(it)))
                    .toList();
            if (!early.isEmpty()) {
                intake.narrow(warning.id(), texts.without(early, warning.id()));
            }
        }
    }

    /** Whether its text runs on because of another placement, and not because somebody has extended the warning by hand. */
    private boolean isOutlasted(Placement expired, WarningView warning) {
        return warning.messages().stream()
                .filter(message -> expired.isOf(String.valueOf(message.text())))
                .map(message -> requireNonNullElse(
                        message.startsAt() == null ? warning.endsAt() : message.endsAt(), Instant.MAX))
                .filter(now::isBefore)
                .anyMatch(end -> placements.all().stream()
                        .anyMatch(it -> it.warning().equals(warning.id())
                                && it.digest().equals(expired.digest())
                                && end.equals(requireNonNullElse(it.endsAt(), Instant.MAX))));
    }
}
