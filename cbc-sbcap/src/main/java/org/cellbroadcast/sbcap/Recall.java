package org.cellbroadcast.sbcap;

import io.netty.channel.EventLoop;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.cellbroadcast.area.Footprint;
import org.cellbroadcast.area.TargetSet;
import org.cellbroadcast.area.WholeNetwork;
import org.cellbroadcast.cbs.MessageKey;
import org.cellbroadcast.delivery.LinkEvent;
import org.cellbroadcast.delivery.Outcome;
import org.cellbroadcast.delivery.Request;
import org.cellbroadcast.pws.Part;
import org.cellbroadcast.pws.Ran;

/**
 * Takes messages off the air that the wrong kind of node has, or may have, sent to all its cells. The reconciler knows
 * nothing of those cells, so the link repeats each stop itself until it is accepted.
 */
final class Recall {
    /** Sequence number 0 marks the link's own requests, because the reconciler numbers its requests from 1. */
    private static final Request.Ticket TICKET = new Request.Ticket(0, new UUID(0, 0), "", "recall", 0);

    private static final Footprint EVERYWHERE = Footprint.of(TargetSet.of(new WholeNetwork()));
    private static final Duration RETRY = Duration.ofSeconds(1);
    private static final int MAX_REMEMBERED = 100_000;

    private final BiConsumer<Request, List<Part>> sender;
    private final Consumer<LinkEvent> listener;
    private final Alarm retry;
    private final Set<MessageKey> known = new HashSet<>();
    private final Set<MessageKey> owed = new HashSet<>();

    Recall(EventLoop loop, BiConsumer<Request, List<Part>> sender, Consumer<LinkEvent> listener) {
        this.sender = sender;
        this.listener = listener;
        retry = new Alarm(loop);
    }

    /** Recalls what has been written before the peer was found out, even if it was recalled at an earlier time. */
    void begin(List<MessageKey> written) {
        known.clear();
        written.forEach(this::add);
    }

    /** A message is recalled once, since each time also interrupts it where it is wanted. */
    void add(MessageKey key) {
        if (known.size() >= MAX_REMEMBERED) {
            known.clear();
        }
        if (known.add(key)) {
            send(key);
        }
    }

    /** Consumes an event if it is the answer to a recall, and returns whether it was. */
    boolean take(LinkEvent event) {
        if (!(event instanceof LinkEvent.Answered answer)
                || !answer.request().ticket().equals(TICKET)) {
            return false;
        }
        MessageKey key = answer.request().key();
        if (answer.outcomes().stream().anyMatch(outcome -> outcome.verdict() == Outcome.Verdict.ACCEPTED)) {
            owed.remove(key);
            listener.accept(new LinkEvent.StoppedEverywhere(key));
        } else {
            owed.add(key);
            if (!retry.isSet()) {
                retry.set(RETRY, this::sendOwed);
            }
        }
        return true;
    }

    void close() {
        retry.cancel();
    }

    private void sendOwed() {
        List<MessageKey> keys = List.copyOf(owed);
        owed.clear();
        keys.forEach(this::send);
    }

    /** With no area IE at all, the stop takes the same way as the write whose area was ignored. */
    private void send(MessageKey key) {
        sender.accept(new Request.Stop(TICKET, key, EVERYWHERE, false), List.of(new Part(EVERYWHERE, Ran.ENB)));
    }
}
