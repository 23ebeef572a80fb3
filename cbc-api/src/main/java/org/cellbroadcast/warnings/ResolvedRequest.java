package org.cellbroadcast.warnings;

import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.cellbroadcast.area.Inventory;
import org.cellbroadcast.cbs.MessageIdentifier;
import org.cellbroadcast.text.Sha256;
import org.cellbroadcast.warning.Catchment;
import org.cellbroadcast.warning.Draft;
import org.cellbroadcast.warning.Findings;
import org.cellbroadcast.warning.Problem;
import org.cellbroadcast.warning.Proposal;

/**
 * A request worked out against the inventory, for one caller.
 *
 * @param forbidden what lies beyond the caller's limits
 * @param begunNanos when the server took it up
 */
record ResolvedRequest(
        Submission submission,
        Inventory inventory,
        Draft draft,
        List<Proposal> proposals,
        List<Problem> forbidden,
        long begunNanos) {
    Findings findings() {
        return submission.findings();
    }

    Stream<MessageIdentifier> identifiers() {
        return proposals.stream().map(Proposal::identifier);
    }

    void refuseIfFaulty() {
        CallerLimits.refuse(forbidden);
        findings().refuseIfFaulty();
    }

    /** Changes if a geocode has been given another meaning, or a text another identifier. */
    String fingerprint() {
        return Sha256.of(
                identifiers().toList() + Sha256.of(StoredForm.of(new Catchment(draft.areas(), List.of(), Set.of()))));
    }
}
