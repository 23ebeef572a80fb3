package org.cellbroadcast.peers;

import static java.util.Objects.requireNonNullElse;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.BiFunction;
import org.cellbroadcast.area.RadioNode;
import org.cellbroadcast.area.Target;
import org.cellbroadcast.area.TargetSet;
import org.cellbroadcast.audit.Audit;
import org.cellbroadcast.cbs.MessageKey;
import org.cellbroadcast.delivery.LinkEvent;
import org.cellbroadcast.delivery.Request;
import org.cellbroadcast.delivery.Status;
import org.cellbroadcast.delivery.Switchboard;
import org.cellbroadcast.events.EventLog;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.stereotype.Component;

/** Makes what happens on the links visible: as metrics, events, audit entries and log lines. */
@Component
class Traffic implements Switchboard.Observer {
    private static final Logger LOG = LoggerFactory.getLogger(Traffic.class);

    /** A peer that sends nothing but errors gets one line in this time; the metrics count them all. */
    private static final Duration QUIET = Duration.ofSeconds(1);

    private static final int MAX_FAILED = 100_000;
    private static final int MAX_AUDITED_NODES = 256;

    record PeerEvent(String peer, String state) {}

    record CellEvent(String peer, String state, List<String> cells) {}

    record TroubleEvent(String peer, String cause, String detail) {}

    /** The results count targets by their cause. */
    record AnswerEntry(
            String operation, int messageIdentifier, int serialNumber, String area, Map<String, Integer> results) {}

    record EmptyEntry(int messageIdentifier, int serialNumber, List<String> nodes) {}

    private record Attempt(UUID broadcast, String pool, String operation) {
        static Attempt of(Request request) {
            return new Attempt(request.ticket().broadcast(), request.ticket().pool(), Traffic.operation(request));
        }
    }

    private final Meter.MeterProvider<Counter> requests;
    private final Meter.MeterProvider<Counter> retries;
    private final Meter.MeterProvider<Counter> answers;
    private final Meter.MeterProvider<Counter> emptyReports;
    private final Meter.MeterProvider<Counter> cellReports;
    private final Meter.MeterProvider<Counter> errors;
    private final EventLog events;
    private final Audit audit;
    private final Stopwatch stopwatch;
    private final Clock clock;
    private final Map<String, Instant> lastComplaint = new HashMap<>();
    private final Set<Attempt> failed = new HashSet<>();

    /** The message that was last sent under each key, since reports name only the key. */
    private final Map<MessageKey, UUID> messages = new HashMap<>();

    Traffic(MeterRegistry meters, EventLog events, Audit audit, Stopwatch stopwatch, Clock clock) {
        BiFunction<String, String, Meter.MeterProvider<Counter>> counter =
                (name, help) -> Counter.builder(name).description(help).withRegistry(meters);
        requests = counter.apply("cbc.requests", "Writes, stops and Stop-Alls, before splitting");
        retries = counter.apply("cbc.retries", "Requests that follow a failed one for the same message and pool");
        answers = counter.apply("cbc.answers", "What came of requests");
        emptyReports = counter.apply("cbc.empty.reports", "Radio nodes that scheduled a write in none of their cells");
        cellReports = counter.apply("cbc.cell.reports", "Cells reported failed or restarted");
        errors = counter.apply("cbc.protocol.errors", "Faulty or unexpected PDUs, and Error Indications received");
        this.events = events;
        this.audit = audit;
        this.stopwatch = stopwatch;
        this.clock = clock;
    }

    @Override
    public void sent(String peer, Request request) {
        requests.withTags("peer", peer, "operation", operation(request)).increment();
        retries.withTags("peer", peer).increment(failed.remove(Attempt.of(request)) ? 1 : 0);
        if (messages.size() > MAX_FAILED || failed.size() > MAX_FAILED) {
            messages.clear();
            failed.clear();
        }
        if (request instanceof Request.Write) {
            messages.put(request.key(), request.ticket().broadcast());
        }
    }

    @Override
    public void left(Request request) {
        if (request instanceof Request.Write) {
            stopwatch.left(request.ticket().broadcast());
        }
    }

    @Override
    public void received(String peer, LinkEvent event) {
        if (event instanceof LinkEvent.Up || event instanceof LinkEvent.Down) {
            PeerEvent change = new PeerEvent(peer, event instanceof LinkEvent.Up ? "up" : "down");
            LOG.info("The link to {} is {}", peer, change.state());
            events.post("peer", change);
            audit.heard(peer, "network.link", null, change);
        } else if (event instanceof LinkEvent.Answered answer) {
            answered(peer, answer);
        } else if (event instanceof LinkEvent.Scheduled report) {
            scheduled(peer, report);
        } else if (event instanceof LinkEvent.CellsFailed failure) {
            cells(peer, "failed", failure.cells());
        } else if (event instanceof LinkEvent.CellsRestarted restart) {
            cells(peer, "restarted", restart.cells());
        } else if (event instanceof LinkEvent.EmergencyMessagesLost loss) {
            cells(peer, "emergency-messages-lost", loss.cells());
        } else if (event instanceof LinkEvent.ReportsLost) {
            errors.withTags("peer", peer, "cause", "reports-lost").increment();
            complain(peer, "reports-lost", "its pool is written again");
        } else if (event instanceof LinkEvent.Trouble trouble) {
            errors.withTags("peer", peer, "cause", slug(trouble.cause())).increment();
            if (complain(peer, trouble.cause(), trouble.detail())) {
                audit.heard(
                        peer,
                        "network.trouble",
                        messages.get(trouble.key()),
                        new TroubleEvent(peer, trouble.cause(), trouble.detail()));
            }
        }
    }

    private void answered(String peer, LinkEvent.Answered answer) {
        Request request = answer.request();
        Map<String, Integer> results = new TreeMap<>();
        answer.outcomes()
                .forEach(outcome -> results.merge(
                        requireNonNullElse(outcome.cause(), "accepted"),
                        outcome.targets().size(),
                        Integer::sum));
        int silent = request.area().size()
                - results.values().stream().mapToInt(count -> count).sum();
        if (silent > 0) {
            results.put(Status.NO_ANSWER, silent);
        }
        results.keySet().forEach(cause -> {
            answers.withTags("peer", peer, "operation", operation(request), "cause", slug(cause))
                    .increment();
            if (!cause.equals("accepted")) {
                failed.add(Attempt.of(request));
                complain(peer, cause, operation(request) + " of " + request.key());
            }
        });
        MessageKey key = request.key();
        audit.heard(
                peer,
                "network.answer",
                request.ticket().broadcast(),
                new AnswerEntry(
                        operation(request),
                        key.identifier().value(),
                        key.serial().value(),
                        request.area().toString(),
                        results));
    }

    private void scheduled(String peer, LinkEvent.Scheduled report) {
        emptyReports.withTags("peer", peer).increment(report.emptyNodes().size());
        if (!report.emptyNodes().isEmpty()) {
            MessageKey key = report.key();
            audit.heard(
                    peer,
                    "network.not-scheduled",
                    messages.get(key),
                    new EmptyEntry(
                            key.identifier().value(),
                            key.serial().value(),
                            report.emptyNodes().stream()
                                    .limit(MAX_AUDITED_NODES)
                                    .map(RadioNode::toString)
                                    .toList()));
        }
    }

    private void cells(String peer, String state, TargetSet cells) {
        cellReports.withTags("peer", peer, "state", state).increment(cells.size());
        CellEvent report =
                new CellEvent(peer, state, cells.stream().map(Target::toString).toList());
        events.post("cells", report);
        audit.heard(peer, "network.cells", null, report);
    }

    /** Returns whether it was time to. */
    private boolean complain(String peer, String cause, String detail) {
        Instant now = clock.instant();
        boolean due =
                !now.isBefore(lastComplaint.getOrDefault(peer, Instant.MIN).plus(QUIET));
        if (due) {
            lastComplaint.put(peer, now);
            LOG.warn("{}: {}: {}", peer, cause, detail);
            events.post("trouble", new TroubleEvent(peer, cause, detail));
        }
        return due;
    }

    /** The first word of a cause is one of few; the rest may be anything. */
    private static String slug(String cause) {
        return cause.split(" ", 2)[0].split(":", 2)[0];
    }

    private static String operation(Request request) {
        return request instanceof Request.Stop stop ? (stop.all() ? "stop-all" : "stop") : "write";
    }
}
