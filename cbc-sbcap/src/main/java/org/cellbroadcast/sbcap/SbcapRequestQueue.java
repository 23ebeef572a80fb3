package org.cellbroadcast.sbcap;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.groupingBy;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.cellbroadcast.area.TargetSet;
import org.cellbroadcast.area.TrackingArea;
import org.cellbroadcast.cbs.MessageKey;
import org.cellbroadcast.delivery.LinkEvent;
import org.cellbroadcast.delivery.Outcome;
import org.cellbroadcast.delivery.Request;
import org.cellbroadcast.pws.Part;
import org.jspecify.annotations.Nullable;

/**
 * The requests for one MI and SN on one association, one at a time, and the matching of their responses.
 *
 * <p>A response names only its procedure, MI and SN, and some never come. Each is therefore pencilled in against the
 * earliest PDU that it could answer, and believed only once no doubt is left: when the last PDU sent has its response,
 * or when all that it could answer are copies of each other.
 */
final class SbcapRequestQueue {
    /** After so many time-outs without an end to the doubt, the missing responses count as lost. */
    private static final int TIMEOUTS_UNTIL_LOST = 3;

    /** What a lane needs from its link. All of it runs on one thread. */
    interface Owner {
        void send(Request request, Part part);

        void report(LinkEvent event);

        /** Calls {@link #timedOut()} unless it is called again, or the lane is idle, within the time-out. */
        void restartTimer(MessageKey key);

        long nanoTime();
    }

    private static final class PendingRequest {
        final Request request;
        final List<Part> parts;
        final List<Outcome> outcomes = new ArrayList<>();
        /** The part that is being sent alone; negative while all are in flight together. */
        int singlePart = -1;

        boolean anyResponse;

        PendingRequest(Request request, List<Part> parts) {
            this.request = request;
            this.parts = parts;
        }
    }

    private static final class SentPdu {
        final PendingRequest pending;
        final Part part;

        @Nullable
        SbcapResponse response;

        SentPdu(PendingRequest pending, Part part) {
            this.pending = pending;
            this.part = part;
        }

        boolean isWrite() {
            return pending.request instanceof Request.Write;
        }

        boolean isCopyOf(SentPdu other) {
            return isWrite() == other.isWrite() && part.equals(other.part);
        }
    }

    private final MessageKey key;
    private final Owner owner;
    private final long lostAfterNanos;
    private final Deque<PendingRequest> queue = new ArrayDeque<>();
    private final List<SentPdu> outstanding = new ArrayList<>();
    private int matchedCount;
    private long outstandingSince;

    SbcapRequestQueue(MessageKey key, Owner owner, Duration timeout) {
        this.key = key;
        this.owner = owner;
        this.lostAfterNanos = TIMEOUTS_UNTIL_LOST * timeout.toNanos();
    }

    void submit(Request request, List<Part> parts) {
        queue.add(new PendingRequest(request, parts));
        if (queue.size() == 1) {
            start();
        }
    }

    boolean isIdle() {
        return queue.isEmpty();
    }

    boolean expectsResponses() {
        return !outstanding.isEmpty();
    }

    private void start() {
        if (owner.nanoTime() - outstandingSince >= lostAfterNanos) {
            clearOutstanding();
        }
        PendingRequest pending = queue.element();
        pending.parts.forEach(part -> send(pending, part));
        owner.restartTimer(key);
    }

    private void send(PendingRequest pending, Part part) {
        if (outstanding.isEmpty()) {
            outstandingSince = owner.nanoTime();
        }
        outstanding.add(new SentPdu(pending, part));
        owner.send(pending.request, part);
    }

    /** Returns false when no PDU is waiting for such a response. */
    boolean receive(SbcapResponse response) {
        int at = matchedCount;
        while (at < outstanding.size() && outstanding.get(at).isWrite() != response.toWrite()) {
            at++;
        }
        if (at == outstanding.size()) {
            return false;
        }
        SentPdu earliest = outstanding.get(at);
        SentPdu last = outstanding.get(outstanding.size() - 1);
        earliest.response = response;
        matchedCount = at + 1;
        if (!isIdle()) {
            queue.element().anyResponse = true;
            owner.restartTimer(key);
        }
        if (matchedCount == outstanding.size()) {
            int from = at;
            while (from > 0 && outstanding.get(from - 1).isWrite() == last.isWrite()) {
                from--;
            }
            List<SentPdu> run = List.copyOf(outstanding.subList(from, outstanding.size()));
            clearOutstanding();
            settle(run);
        } else if (outstanding.subList(at, outstanding.size()).stream().allMatch(earliest::isCopyOf)
                && (last.pending.parts.size() == 1 || last.pending.singlePart >= 0)) {
            // A refusal of one copy does not rule out that the next is accepted.
            recordOutcomes(last.pending, List.of(last.part), response, true);
        }
        return true;
    }

    /** Every PDU of the run has had a response, though perhaps not in order. */
    private void settle(List<SentPdu> run) {
        SentPdu last = run.get(run.size() - 1);
        List<SbcapResponse> responses =
                run.stream().map(sent -> requireNonNull(sent.response)).toList();
        reportUnrequestedAreas(run, responses);
        if (responses.stream().allMatch(SbcapResponse::accepts)) {
            SbcapResponse all = SbcapResponse.joined(responses);
            run.stream()
                    .collect(groupingBy(
                            sent -> sent.pending,
                            LinkedHashMap::new,
                            Collectors.mapping(sent -> sent.part, Collectors.toList())))
                    .forEach((pending, parts) -> recordOutcomes(pending, parts, all, false));
        } else if (run.stream().allMatch(last::isCopyOf)) {
            recordOutcomes(last.pending, List.of(last.part), responses.get(responses.size() - 1), run.size() > 1);
        } else if (isCurrent(last.pending)) {
            sendSingly(last.pending, Math.max(0, last.pending.singlePart));
        }
    }

    private void reportUnrequestedAreas(List<SentPdu> run, List<SbcapResponse> responses) {
        Set<TrackingArea> unrequested =
                new HashSet<>(SbcapResponse.joined(responses).unknownAreas());
        if (!unrequested.isEmpty()) {
            run.forEach(sent -> sent.part.trackingAreas().forEach(unrequested::remove));
        }
        if (!unrequested.isEmpty()) {
            owner.report(new LinkEvent.Trouble(
                    key, "unknown-tai-never-sent", TargetSet.of(unrequested).toString()));
        }
    }

    private void recordOutcomes(PendingRequest pending, List<Part> parts, SbcapResponse response, boolean sentBefore) {
        List<Outcome> outcomes = parts.stream()
                .distinct()
                .flatMap(part -> response.outcomes(part, sentBefore || pending.singlePart >= 0).stream())
                .toList();
        if (!isCurrent(pending)) {
            owner.report(new LinkEvent.Answered(pending.request, Part.joined(pending.parts, outcomes)));
            return;
        }
        pending.outcomes.addAll(outcomes);
        if (pending.singlePart >= 0 && pending.singlePart + 1 < pending.parts.size()) {
            sendSingly(pending, pending.singlePart + 1);
        } else {
            conclude();
        }
    }

    private void sendSingly(PendingRequest pending, int part) {
        pending.singlePart = part;
        send(pending, pending.parts.get(part));
        owner.restartTimer(key);
    }

    /** An MME that answered only some parts gets them again one by one; a silent one is left to the reconciler. */
    void timedOut() {
        PendingRequest pending = queue.element();
        if (pending.anyResponse && pending.singlePart < 0 && pending.parts.size() > 1) {
            clearOutstanding();
            sendSingly(pending, 0);
        } else {
            conclude();
        }
    }

    /** The association is gone, and with it every response. */
    void abandon() {
        clearOutstanding();
        while (!isIdle()) {
            report(queue.remove());
        }
    }

    private void conclude() {
        report(queue.remove());
        if (!isIdle()) {
            start();
        }
    }

    private void report(PendingRequest pending) {
        owner.report(new LinkEvent.Answered(pending.request, Part.joined(pending.parts, pending.outcomes)));
    }

    private boolean isCurrent(PendingRequest pending) {
        return pending.equals(queue.peek());
    }

    private void clearOutstanding() {
        outstanding.clear();
        matchedCount = 0;
    }
}
