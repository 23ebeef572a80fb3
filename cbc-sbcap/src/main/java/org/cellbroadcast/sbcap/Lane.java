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
final class Lane {
    /** After so many time-outs without an end to the doubt, the missing responses count as lost. */
    private static final int PATIENCE = 3;

    /** What a lane needs from its link. All of it runs on one thread. */
    interface Wire {
        void send(Request request, Part part);

        void report(LinkEvent event);

        /** Calls {@link #timedOut()} unless it is called again, or the lane is idle, within the time-out. */
        void restartTimer(MessageKey key);

        long nanoTime();
    }

    private static final class Exchange {
        final Request request;
        final List<Part> parts;
        final List<Outcome> outcomes = new ArrayList<>();
        /** The part that is being sent alone; negative while all are in flight together. */
        int single = -1;

        boolean heard;

        Exchange(Request request, List<Part> parts) {
            this.request = request;
            this.parts = parts;
        }
    }

    private static final class Sent {
        final Exchange exchange;
        final Part part;

        @Nullable
        Response response;

        Sent(Exchange exchange, Part part) {
            this.exchange = exchange;
            this.part = part;
        }

        boolean isWrite() {
            return exchange.request instanceof Request.Write;
        }

        boolean isCopyOf(Sent other) {
            return isWrite() == other.isWrite() && part.equals(other.part);
        }
    }

    private final MessageKey key;
    private final Wire wire;
    private final long patienceNanos;
    private final Deque<Exchange> queue = new ArrayDeque<>();
    private final List<Sent> owed = new ArrayList<>();
    private int pencilled;
    private long owedSince;

    Lane(MessageKey key, Wire wire, Duration timeout) {
        this.key = key;
        this.wire = wire;
        this.patienceNanos = PATIENCE * timeout.toNanos();
    }

    void submit(Request request, List<Part> parts) {
        queue.add(new Exchange(request, parts));
        if (queue.size() == 1) {
            start();
        }
    }

    boolean isIdle() {
        return queue.isEmpty();
    }

    boolean expectsResponses() {
        return !owed.isEmpty();
    }

    private void start() {
        if (wire.nanoTime() - owedSince >= patienceNanos) {
            forget();
        }
        Exchange exchange = queue.element();
        exchange.parts.forEach(part -> send(exchange, part));
        wire.restartTimer(key);
    }

    private void send(Exchange exchange, Part part) {
        if (owed.isEmpty()) {
            owedSince = wire.nanoTime();
        }
        owed.add(new Sent(exchange, part));
        wire.send(exchange.request, part);
    }

    /** Returns false when no PDU is waiting for such a response. */
    boolean receive(Response response) {
        int at = pencilled;
        while (at < owed.size() && owed.get(at).isWrite() != response.toWrite()) {
            at++;
        }
        if (at == owed.size()) {
            return false;
        }
        Sent earliest = owed.get(at);
        Sent last = owed.get(owed.size() - 1);
        earliest.response = response;
        pencilled = at + 1;
        if (!isIdle()) {
            queue.element().heard = true;
            wire.restartTimer(key);
        }
        if (pencilled == owed.size()) {
            int from = at;
            while (from > 0 && owed.get(from - 1).isWrite() == last.isWrite()) {
                from--;
            }
            List<Sent> run = List.copyOf(owed.subList(from, owed.size()));
            forget();
            settle(run);
        } else if (owed.subList(at, owed.size()).stream().allMatch(earliest::isCopyOf)
                && (last.exchange.parts.size() == 1 || last.exchange.single >= 0)) {
            // A refusal of one copy does not rule out that the next is accepted.
            enter(last.exchange, List.of(last.part), response, true);
        }
        return true;
    }

    /** Every PDU of the run has had a response, though perhaps not in order. */
    private void settle(List<Sent> run) {
        Sent last = run.get(run.size() - 1);
        List<Response> responses =
                run.stream().map(sent -> requireNonNull(sent.response)).toList();
        reportStrangeAreas(run, responses);
        if (responses.stream().allMatch(Response::accepts)) {
            Response all = Response.joined(responses);
            run.stream()
                    .collect(groupingBy(
                            sent -> sent.exchange,
                            LinkedHashMap::new,
                            Collectors.mapping(sent -> sent.part, Collectors.toList())))
                    .forEach((exchange, parts) -> enter(exchange, parts, all, false));
        } else if (run.stream().allMatch(last::isCopyOf)) {
            enter(last.exchange, List.of(last.part), responses.get(responses.size() - 1), run.size() > 1);
        } else if (isCurrent(last.exchange)) {
            sendSingly(last.exchange, Math.max(0, last.exchange.single));
        }
    }

    private void reportStrangeAreas(List<Sent> run, List<Response> responses) {
        Set<TrackingArea> strange = new HashSet<>(Response.joined(responses).unknownAreas());
        if (!strange.isEmpty()) {
            run.forEach(sent -> sent.part.trackingAreas().forEach(strange::remove));
        }
        if (!strange.isEmpty()) {
            wire.report(new LinkEvent.Trouble(
                    key, "unknown-tai-never-sent", TargetSet.of(strange).toString()));
        }
    }

    private void enter(Exchange exchange, List<Part> parts, Response response, boolean sentBefore) {
        List<Outcome> outcomes = parts.stream()
                .distinct()
                .flatMap(part -> response.outcomes(part, sentBefore || exchange.single >= 0).stream())
                .toList();
        if (!isCurrent(exchange)) {
            wire.report(new LinkEvent.Answered(exchange.request, Part.joined(exchange.parts, outcomes)));
            return;
        }
        exchange.outcomes.addAll(outcomes);
        if (exchange.single >= 0 && exchange.single + 1 < exchange.parts.size()) {
            sendSingly(exchange, exchange.single + 1);
        } else {
            conclude();
        }
    }

    private void sendSingly(Exchange exchange, int part) {
        exchange.single = part;
        send(exchange, exchange.parts.get(part));
        wire.restartTimer(key);
    }

    /** An MME that answered only some parts gets them again one by one; a silent one is left to the reconciler. */
    void timedOut() {
        Exchange exchange = queue.element();
        if (exchange.heard && exchange.single < 0 && exchange.parts.size() > 1) {
            forget();
            sendSingly(exchange, 0);
        } else {
            conclude();
        }
    }

    /** The association is gone, and with it every response. */
    void abandon() {
        forget();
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

    private void report(Exchange exchange) {
        wire.report(new LinkEvent.Answered(exchange.request, Part.joined(exchange.parts, exchange.outcomes)));
    }

    private boolean isCurrent(Exchange exchange) {
        return exchange.equals(queue.peek());
    }

    private void forget() {
        owed.clear();
        pencilled = 0;
    }
}
