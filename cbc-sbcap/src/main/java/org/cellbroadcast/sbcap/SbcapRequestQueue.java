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
 * Sends the Write-Replace Warning and Stop Warning Requests for one Message Identifier and Serial Number on one
 * association, one request at a time, and matches their responses.
 *
 * <p>SBc-AP has no transaction id: a response names only its procedure, Message Identifier and Serial Number, and some
 * responses never come. Each is therefore matched provisionally to the earliest PDU that it could answer. It is
 * reported only once no doubt is left: when the last PDU sent has its response, or when all the PDUs that it could
 * answer are copies of each other.
 */
final class SbcapRequestQueue {
    /** Responses that have been outstanding for this many time-outs count as lost. */
    private static final int TIMEOUTS_UNTIL_LOST = 3;

    /** What the queue needs from its link. Every call is made on the link's event loop. */
    interface Owner {
        void send(Request request, Part part, boolean withoutIndication);

        /** Whether the peer has accepted a request of the same procedure and key, and still owes its indication. */
        boolean awaitsIndication(Request request);

        void report(LinkEvent event);

        /** Calls {@link #timedOut()} after the time-out, unless the timer is restarted or the queue is idle by then. */
        void restartTimer(MessageKey key);

        long nanoTime();
    }

    /** One request, the parts that it was split into, and the outcomes that are certain so far. */
    private static final class PendingRequest {
        final Request request;
        final List<Part> parts;
        final List<Outcome> outcomes = new ArrayList<>();
        /** The index of the part that is being sent alone, or -1 while all parts are in flight together. */
        int singlePart = -1;

        /** Whether the part that is in flight is being repeated without asking for an indication. */
        boolean withoutIndication;

        boolean anyResponse;

        PendingRequest(Request request, List<Part> parts) {
            this.request = request;
            this.parts = parts;
        }
    }

    /** A PDU that has been sent, and the response that is provisionally matched to it. */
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
    /** How many outstanding PDUs, from the oldest, have been matched to a response or passed over by one. */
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
        owner.send(pending.request, part, pending.withoutIndication);
    }

    /** Matches a response to a PDU. Returns false if no PDU is waiting for such a response. */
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
            // If this copy was refused, a later copy may still be accepted, so the request may yet take effect.
            recordOutcomes(last.pending, List.of(last.part), response, true);
        }
        return true;
    }

    /**
     * Draws the conclusion once consecutive PDUs of one procedure all have a response, perhaps out of order. If one of
     * several different parts was refused, nothing says which, so the parts are sent again one at a time.
     */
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

    /** Reports the TAIs in an Unknown Tracking Area List that none of the requests named. */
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
        if (isCurrent(pending) && isRefusedForAnIndication(pending, response)) {
            pending.withoutIndication = true;
            send(pending, parts.get(0));
            owner.restartTimer(key);
            return;
        }
        pending.withoutIndication = false;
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

    /**
     * vectorcore-mme gathers one indication for a key at a time, for up to 30 s, and meanwhile refuses with cause 4 any
     * request that asks for another. It carries out one that does not, and only that one's answer is about the area.
     */
    private boolean isRefusedForAnIndication(PendingRequest pending, SbcapResponse response) {
        return response.cause().equals(Cause.TRACKING_AREA_NOT_VALID)
                && !pending.withoutIndication
                && owner.awaitsIndication(pending.request);
    }

    private void sendSingly(PendingRequest pending, int part) {
        pending.singlePart = part;
        send(pending, pending.parts.get(part));
        owner.restartTimer(key);
    }

    /** If the MME answered only some parts, they are sent again one at a time. Otherwise the request ends here. */
    void timedOut() {
        PendingRequest pending = queue.element();
        if (pending.anyResponse && pending.singlePart < 0 && pending.parts.size() > 1) {
            clearOutstanding();
            sendSingly(pending, 0);
        } else {
            conclude();
        }
    }

    /** Ends every request with the outcomes known so far, because the association has been lost. */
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
