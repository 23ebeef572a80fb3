package org.cellbroadcast.n50;

import io.netty.channel.EventLoop;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.cellbroadcast.cbs.MessageKey;
import org.cellbroadcast.delivery.Link;
import org.cellbroadcast.delivery.LinkEvent;
import org.cellbroadcast.delivery.Outcome;
import org.cellbroadcast.delivery.Request;
import org.cellbroadcast.http2.HttpMessage;
import org.cellbroadcast.pws.Part;
import org.cellbroadcast.transport.Names;

/**
 * Sends the reconciler's requests to one AMF as NonUeN2MessageTransfers, and reports their answers. Everything but
 * {@link #decline}, {@link #rehearse} and {@link #counts} runs on the link's event loop.
 */
@SuppressWarnings("FutureReturnValueIgnored") // A transfer ends in a stage that takes its failure too.
final class Transfers {
    /** How long past the time-out a stream stays open for a late answer. */
    private static final Duration LATE_ANSWERS = Duration.ofSeconds(20);

    private final AmfClient amf;
    private final Duration timeout;
    private final EventLoop loop;
    private final Consumer<LinkEvent> listener;
    private final Consumer<N50Response> responses;
    private final N50RequestEncoder encoder;
    private final OverloadControl overloadControl;
    private final Set<PendingRequest> pendingRequests = new LinkedHashSet<>();
    private final AtomicLong sent = new AtomicLong();
    private final AtomicLong answered = new AtomicLong();
    private volatile Predicate<MessageKey> declined = key -> false;

    /** Each response is shown to {@code responses} before its outcomes are reported. */
    Transfers(
            N50 n50,
            N50Link.Settings settings,
            AmfClient amf,
            EventLoop loop,
            Consumer<LinkEvent> listener,
            Consumer<N50Response> responses) {
        this.amf = amf;
        this.loop = loop;
        this.listener = listener;
        this.responses = responses;
        timeout = settings.responseTimeout();
        encoder = new N50RequestEncoder(settings, n50.nfId());
        overloadControl = new OverloadControl(n50.clock());
    }

    /** While the link is down, the request is concluded at once as unanswered. */
    void send(Request request, boolean linkIsUp) {
        List<Part> parts = linkIsUp ? encoder.split(request) : List.of();
        PendingRequest pending =
                new PendingRequest(request, parts, loop, timeout, listener, () -> amf.http.unansweredFor(timeout));
        Optional<String> refusal = request instanceof Request.Write && declined.test(request.key())
                ? Optional.of("left-the-set")
                : overloadControl.reasonToWait(request);
        for (Part part : parts) {
            if (refusal.isPresent()) {
                pending.ended(busy(part, refusal.get()));
            } else {
                transfer(pending, request, part);
            }
        }
    }

    void decline(Predicate<MessageKey> writes) {
        declined = writes;
    }

    void concludeAll() {
        pendingRequests.forEach(PendingRequest::conclude);
    }

    void rehearse(Request request) {
        encoder.split(request).forEach(part -> encoder.body(request, part).asBodyOf(HttpMessage.response(200)));
    }

    Link.Counts counts() {
        return new Link.Counts(sent.get(), answered.get());
    }

    private void transfer(PendingRequest pending, Request request, Part part) {
        pendingRequests.add(pending);
        sent.incrementAndGet();
        amf.call("POST", amf.url(Namf.TRANSFER), encoder.body(request, part)::asBodyOf, timeout.plus(LATE_ANSWERS))
                .whenCompleteAsync(
                        (answer, error) -> {
                            if (error == null) {
                                pending.ended(outcomesOf(answer.message(), request.key(), part));
                            } else if (error.getCause() instanceof AmfClient.NotSent refusal) {
                                pending.ended(busy(part, Names.describe(refusal)));
                            } else {
                                pending.ended(List.of());
                            }
                            if (pending.isOver()) {
                                pendingRequests.remove(pending);
                            }
                        },
                        loop);
    }

    private List<Outcome> outcomesOf(HttpMessage answer, MessageKey key, Part part) {
        answered.incrementAndGet();
        overloadControl.note(answer, key);
        N50Response response = N50Response.of(answer, key, part);
        if (!response.unrequestedAreas().isEmpty()) {
            listener.accept(new LinkEvent.Trouble(
                    key, "unknown-tai-never-sent", response.unrequestedAreas().toString()));
        }
        responses.accept(response);
        return response.outcomes();
    }

    private static List<Outcome> busy(Part part, String cause) {
        return N50Response.refused(part, Outcome.Verdict.BUSY, cause, false).outcomes();
    }
}
