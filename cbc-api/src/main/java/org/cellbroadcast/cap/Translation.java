package org.cellbroadcast.cap;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.List;
import org.cellbroadcast.cbs.Catalogue;
import org.cellbroadcast.warning.Findings;
import org.cellbroadcast.warnings.Submission;
import org.cellbroadcast.warnings.WarningRequest;
import org.jspecify.annotations.Nullable;

/**
 * An Alert or Update as a request for a warning.
 *
 * @param exclusion why the profile does not broadcast it at all
 * @param expired whether the time of every block is up
 */
record Translation(Submission submission, @Nullable String exclusion, boolean expired) {

    static Translation of(Alert alert, Profile profile, Areas areas, Instant now, Findings findings) {
        return new Translator(alert, profile, areas, now, findings).translate();
    }

    boolean isTest() {
        List<WarningRequest.Text> texts = requireNonNull(submission.request().texts());
        return texts.stream()
                .anyMatch(text -> Catalogue.named(requireNonNull(text.category()))
                        .orElseThrow()
                        .isTest());
    }

    /** For the update of a warning that is on air, which must not fall silent until the new one takes effect. */
    Submission startingNow() {
        WarningRequest request = submission.request();
        if (request.startsAt() == null) {
            return submission;
        }
        submission
                .findings()
                .notice("The Update is effective from " + request.startsAt()
                        + ", but replaces the running warning now, so that there is no gap.");
        Instant end = request.expiresAt() == null ? null : Instant.parse(request.expiresAt());
        return new Submission(
                WarningRequest.of(requireNonNull(request.texts()), Boolean.TRUE.equals(request.geofence()), null, end),
                submission.findings(),
                submission.localLanguages());
    }
}
