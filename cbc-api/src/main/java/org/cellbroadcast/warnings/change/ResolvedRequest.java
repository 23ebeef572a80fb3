package org.cellbroadcast.warnings.change;

import java.time.Instant;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.cellbroadcast.area.Area;
import org.cellbroadcast.cbs.EncodedText;
import org.cellbroadcast.cbs.MessageIdentifier;
import org.cellbroadcast.text.Json;
import org.cellbroadcast.text.Sha256;
import org.cellbroadcast.warning.AskedIdentifiers;
import org.cellbroadcast.warning.Catchment;
import org.cellbroadcast.warning.Draft;
import org.cellbroadcast.warning.Findings;
import org.cellbroadcast.warning.Problem;
import org.cellbroadcast.warning.Proposal;
import org.cellbroadcast.warning.SerialRegister;
import org.cellbroadcast.warning.Serials;
import org.cellbroadcast.warning.Timing;
import org.cellbroadcast.warning.Warning;
import org.cellbroadcast.warnings.AreaRequest;
import org.cellbroadcast.warnings.CancelRequest;
import org.cellbroadcast.warnings.Submission;
import org.cellbroadcast.warnings.WarningRequest;
import org.cellbroadcast.warnings.store.StoredForm;
import org.cellbroadcast.warnings.store.StoredWarning;
import org.cellbroadcast.warnings.store.TimeOrderedIds;
import org.jspecify.annotations.Nullable;

/**
 * A send or an update with its cells and Message Identifiers, but no Serial Numbers yet.
 *
 * @param limits those of its sender
 * @param readable whether all its parts could be read, which a geocode that has been removed prevents
 * @param begunNanos when the server took it up
 */
record ResolvedRequest(
        Submission submission,
        CallerLimits limits,
        Draft draft,
        AskedIdentifiers asked,
        List<Proposal> proposals,
        boolean readable,
        long begunNanos) {

    Findings findings() {
        return submission.findings();
    }

    Stream<MessageIdentifier> identifiers() {
        return proposals.stream().map(Proposal::identifier);
    }

    /** Restates an effect of this request for the gate, in the terms in which it was asked for. */
    Stream<Effect> asAsked(Effect effect) {
        return Levels.restate(effect, asked);
    }

    /** The texts that are to go on under a Serial Number that they had in an earlier version. */
    List<String> resumedTexts() {
        return proposals.stream()
                .filter(Proposal::resume)
                .flatMap(it -> Stream.ofNullable(it.text()))
                .map(EncodedText::text)
                .toList();
    }

    /** The default stands in for a faulty timing, so that a preview can still show the rest. */
    Timing timing() {
        return findings().problems().stream().anyMatch(ResolvedRequest::isAboutTiming)
                ? Timing.DEFAULT
                : draft.timing();
    }

    private static boolean isAboutTiming(Problem problem) {
        return Set.of("startsAt", "expiresAt", "repetitionSeconds", "numberOfBroadcasts")
                .contains(problem.field());
    }

    @Nullable
    Integer triggerSeconds() {
        return submission.request().geofenceTriggerSeconds();
    }

    /** A cancel of some other warning, in the area of this request's last message. */
    ResolvedCancel cancelInItsArea(CallerLimits by) {
        WarningRequest request = submission.request();
        AreaRequest asked = Stream.ofNullable(request.texts())
                .flatMap(List::stream)
                .flatMap(text -> Stream.ofNullable(text.area()))
                .reduce((earlier, later) -> later)
                .orElse(request.area());
        Area area = draft.areas().get(draft.areas().size() - 1);
        return new ResolvedCancel(new CancelRequest(asked, null), new CancelRequest.Part(area, List.of()), by);
    }

    /** The warning that this request would be the first version of. */
    StoredWarning blank(@Nullable String idempotencyKey, Instant now) {
        String hash = Sha256.of(Json.MAPPER.writeValueAsString(submission.request()));
        return StoredWarning.blank(new StoredWarning.Origin(limits.caller().name(), now, idempotencyKey, hash));
    }

    /** Its messages as if nothing else had been sent, for showing and comparing only. */
    Warning example(Instant now) {
        Serials any = new Serials(SerialRegister.NONE, new Random(), now);
        return Warning.issue(proposals, timing(), occasion(now, any, findings()));
    }

    static Warning.Occasion occasion(Instant now, Serials serials, Findings findings) {
        return new Warning.Occasion(now, serials, () -> TimeOrderedIds.at(now), findings);
    }

    /** A hash that changes if a geocode has been given another meaning, or a text another identifier but by the table of what phones display. */
    String fingerprint() {
        return Sha256.of(proposals.stream().map(asked::standardOf).toList()
                + Sha256.of(StoredForm.of(new Catchment(draft.areas(), List.of(), Set.of()))));
    }
}
