package org.cellbroadcast.peers;

import static java.util.Objects.requireNonNullElse;

import io.micrometer.core.instrument.MeterRegistry;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.cellbroadcast.area.Target;
import org.cellbroadcast.area.TargetSet;
import org.cellbroadcast.delivery.LinkEvent;
import org.cellbroadcast.delivery.Request;
import org.cellbroadcast.delivery.Status;
import org.cellbroadcast.delivery.Switchboard;
import org.cellbroadcast.events.EventLog;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.stereotype.Component;

/** Makes what happens on the links visible: as metrics, events and log lines. */
@Component
class Traffic implements Switchboard.Observer {
    private static final Logger LOG = LoggerFactory.getLogger(Traffic.class);
    /** A peer that sends nothing but errors gets one line in this time; the metrics count them all. */
    private static final Duration QUIET = Duration.ofSeconds(1);

    record PeerEvent(String peer, String state) {}

    record CellEvent(String peer, String state, List<String> cells) {}

    record TroubleEvent(String peer, String cause, String detail) {}

    private final MeterRegistry meters;
    private final EventLog events;
    private final Clock clock;
    private final Map<String, Instant> lastComplaint = new HashMap<>();

    Traffic(MeterRegistry meters, EventLog events, Clock clock) {
        this.meters = meters;
        this.events = events;
        this.clock = clock;
    }

    @Override
    public void sent(String peer, Request request) {
        meters.counter("cbc.requests", "peer", peer, "operation", operation(request))
                .increment();
    }

    @Override
    public void received(String peer, LinkEvent event) {
        if (event instanceof LinkEvent.Up || event instanceof LinkEvent.Down) {
            String state = event instanceof LinkEvent.Up ? "up" : "down";
            LOG.info("The link to {} is {}", peer, state);
            events.post("peer", new PeerEvent(peer, state));
        } else if (event instanceof LinkEvent.Answered answer) {
            answered(peer, answer);
        } else if (event instanceof LinkEvent.Scheduled report) {
            meters.counter("cbc.empty.reports", "peer", peer)
                    .increment(report.emptyNodes().size());
        } else if (event instanceof LinkEvent.CellsFailed failure) {
            cells(peer, "failed", failure.cells());
        } else if (event instanceof LinkEvent.CellsRestarted restart) {
            cells(peer, "restarted", restart.cells());
        } else if (event instanceof LinkEvent.Trouble trouble) {
            meters.counter("cbc.protocol.errors", "peer", peer, "cause", slug(trouble.cause()))
                    .increment();
            complain(peer, trouble.cause(), trouble.detail());
        }
    }

    private void answered(String peer, LinkEvent.Answered answer) {
        Request request = answer.request();
        Stream<String> causes = answer.outcomes().isEmpty()
                ? Stream.of(Status.NO_ANSWER)
                : answer.outcomes().stream()
                        .map(outcome -> requireNonNullElse(outcome.cause(), "accepted"))
                        .distinct();
        causes.forEach(cause -> {
            meters.counter("cbc.answers", "peer", peer, "operation", operation(request), "cause", slug(cause))
                    .increment();
            if (!cause.equals("accepted")) {
                complain(peer, cause, operation(request) + " of " + request.key());
            }
        });
    }

    private void cells(String peer, String state, TargetSet cells) {
        meters.counter("cbc.cell.reports", "peer", peer, "state", state).increment(cells.size());
        events.post(
                "cells",
                new CellEvent(peer, state, cells.stream().map(Target::toString).toList()));
    }

    private void complain(String peer, String cause, String detail) {
        Instant now = clock.instant();
        if (!now.isBefore(lastComplaint.getOrDefault(peer, Instant.MIN).plus(QUIET))) {
            lastComplaint.put(peer, now);
            LOG.warn("{}: {}: {}", peer, cause, detail);
            events.post("trouble", new TroubleEvent(peer, cause, detail));
        }
    }

    /** The first word of a cause is one of few; the rest may be anything. */
    private static String slug(String cause) {
        return cause.replaceFirst("[ :].*", "");
    }

    private static String operation(Request request) {
        return request instanceof Request.Stop stop ? (stop.all() ? "stop-all" : "stop") : "write";
    }
}
