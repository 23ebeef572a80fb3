package org.cellbroadcast.controller;

import static java.util.Objects.requireNonNull;

import io.netty.channel.EventLoop;
import io.netty.channel.EventLoopGroup;
import io.netty.util.concurrent.Future;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import org.cellbroadcast.area.CellId;
import org.cellbroadcast.area.Target;
import org.cellbroadcast.area.TargetSet;
import org.cellbroadcast.cbs.MessageIdentifier;
import org.cellbroadcast.cbs.MessageKey;
import org.cellbroadcast.cbs.Octets;
import org.cellbroadcast.delivery.Link;
import org.cellbroadcast.delivery.LinkEvent;
import org.cellbroadcast.delivery.Outcome;
import org.cellbroadcast.delivery.Request;
import org.cellbroadcast.pws.Splitter;
import org.cellbroadcast.transport.Dialer;
import org.cellbroadcast.transport.Doors;
import org.cellbroadcast.transport.Endpoint;
import org.cellbroadcast.transport.Line;
import org.cellbroadcast.transport.Transport;
import org.jspecify.annotations.Nullable;

/**
 * The CBSP link to one BSC, or the SABP link to one RNC. It sends a Reset only for a Stop-All and never on connecting,
 * because a Reset ends live warnings. Everything but its getters runs on one event loop.
 */
@SuppressWarnings("FutureReturnValueIgnored") // Each job reports its own end.
public final class ControllerLink implements Link {
    /** The cause given for a location area or the whole network when the protocol can only list cells. */
    public static final String NEEDS_CELLS = "cells-not-in-inventory";

    private static final int MAX_QUERIES = 16;

    /** The most octets that one cell takes in a list, in either protocol. */
    private static final int CELL_OCTETS = 7;

    /** The most cells in one PDU. A CBSP list has a 16-bit length, and the answer takes ten octets for each cell. */
    private static final int MAX_CELLS = 6500;

    private static final Duration FAILED_CELL_HOLD = Duration.ofMinutes(5);

    private static final MessageIdentifier ETWS_QUEUE_KEY = new MessageIdentifier(4352);

    /**
     * How to reach the controller and what to expect of it.
     *
     * @param listen whether the controller connects to the endpoint's port on this host, instead of our connecting to
     *     it
     * @param reportPort a port on this host to which it may open further connections for Restart, Failure and Error
     *     Indication
     * @param failedCellHold how long writes to a failed cell are held back if no Restart comes
     */
    public record Settings(
            Endpoint endpoint,
            boolean listen,
            @Nullable Integer reportPort,
            Duration responseTimeout,
            Duration keepAlive,
            int maxPduBytes,
            Duration failedCellHold) {

        public Settings(
                Endpoint endpoint,
                boolean listen,
                @Nullable Integer reportPort,
                Duration responseTimeout,
                Duration keepAlive,
                int maxPduBytes) {
            this(endpoint, listen, reportPort, responseTimeout, keepAlive, maxPduBytes, FAILED_CELL_HOLD);
        }
    }

    private final Settings settings;
    private final Dialect dialect;
    private final EventLoop loop;
    private final Consumer<LinkEvent> listener;
    private final Line line;
    private final @Nullable Line reports;
    private final List<Runnable> closers = new ArrayList<>();

    /** The queues by Message Identifier, or by procedure for Reset and the queries. */
    private final Map<Object, ControllerRequestQueue> queues = new HashMap<>();

    private final FailedCells failedForTexts;
    private final FailedCells failedForEmergencies;

    private TargetSet known = TargetSet.EMPTY;
    private @Nullable Future<?> keepAlive;
    private volatile @Nullable String unreadable;
    private boolean receivedSinceKeepAlive;
    private boolean closed;

    private ControllerLink(Settings settings, Dialect dialect, EventLoop loop, Consumer<LinkEvent> listener) {
        this.settings = settings;
        this.dialect = dialect;
        this.loop = loop;
        this.listener = listener;
        Runnable restartMissed = () -> listener.accept(new LinkEvent.ReportsLost());
        failedForTexts = new FailedCells(loop, settings.failedCellHold(), restartMissed);
        failedForEmergencies = new FailedCells(loop, settings.failedCellHold(), restartMissed);
        line = new Line(loop, dialect.framing(), new ConnectionListener(true));
        reports =
                settings.reportPort() == null ? null : new Line(loop, dialect.framing(), new ConnectionListener(false));
    }

    /** Returns at once, and keeps connecting or listening until it is closed. */
    public static Link open(
            Settings settings, Dialect dialect, EventLoopGroup loops, Doors doors, Consumer<LinkEvent> listener) {
        boolean listens = settings.listen() || settings.reportPort() != null;
        ControllerLink link = new ControllerLink(settings, dialect, listens ? doors.loop() : loops.next(), listener);
        link.loop.execute(() -> link.start(doors));
        return link;
    }

    private void start(Doors doors) {
        Endpoint endpoint = settings.endpoint();
        if (settings.listen()) {
            closers.add(doors.admit(endpoint, line));
        } else {
            Dialer dialer = new Dialer(endpoint, line);
            closers.add(dialer::close);
            dialer.dial();
        }
        if (reports != null) {
            closers.add(doors.admit(
                    new Endpoint(
                            Transport.TCP,
                            endpoint.hosts(),
                            requireNonNull(settings.reportPort()),
                            endpoint.localAddresses()),
                    reports));
        }
    }

    @Override
    public void send(Request request) {
        loop.execute(() -> {
            if (line.isConnected()) {
                known = known.union(request.area().targets());
                boolean reset = request instanceof Request.Stop stop && stop.all();
                queueFor(reset ? Call.Procedure.RESET : queueKeyOf(request.key()))
                        .submit(new PendingRequest(request));
            } else if (!closed) {
                listener.accept(new LinkEvent.Answered(request, List.of()));
            }
        });
    }

    /**
     * Runs a Message Status Query, a Load Query or a Set-DRX. The result is empty if the link is down, the controller
     * does not answer, or too many queries are waiting.
     */
    public CompletableFuture<Optional<Reply>> ask(Call call) {
        CompletableFuture<Optional<Reply>> result = new CompletableFuture<>();
        loop.execute(() -> {
            if (!line.isConnected() || queueFor(call.procedure()).waiting() >= MAX_QUERIES) {
                result.complete(Optional.empty());
                return;
            }
            queueFor(call.procedure()).submit(new ControllerRequestQueue.Job() {
                @Override
                public CompletableFuture<?> start(Function<Call, CompletableFuture<Reply>> caller) {
                    return inParts(call, caller).thenAccept(reply -> result.complete(Optional.of(reply)));
                }

                @Override
                public void timedOut() {
                    result.complete(Optional.empty());
                }
            });
        });
        return result;
    }

    @Override
    public void afterSending(Runnable action) {
        loop.execute(() -> loop.execute(action));
    }

    @Override
    public void sendOnlyWhile(BooleanSupplier allowed) {
        line.sendOnlyWhile(allowed);
    }

    @Override
    public Counts counts() {
        return new Counts(
                line.counts().sent(),
                line.counts().received()
                        + (reports == null ? 0 : reports.counts().received()));
    }

    @Override
    public Optional<String> problem() {
        return line.problem();
    }

    @Override
    public Optional<String> notice() {
        return Optional.ofNullable(reports)
                .flatMap(Line::problem)
                .filter(problem -> problem.startsWith("cannot"))
                .or(() -> Optional.ofNullable(unreadable));
    }

    @Override
    public void close() {
        loop.submit(() -> {
                    closed = true;
                    closers.forEach(Runnable::run);
                    forgetFailures();
                })
                .syncUninterruptibly();
    }

    /**
     * Messages with one identifier share a queue, so that a text never overtakes the one before it, even under another
     * Message Code. All ETWS messages share one, because a cell holds only one emergency message.
     */
    private static MessageIdentifier queueKeyOf(MessageKey key) {
        return key.identifier().isEtws() ? ETWS_QUEUE_KEY : key.identifier();
    }

    private ControllerRequestQueue queueFor(Object key) {
        if (!queues.containsKey(key)) {
            queues.values().removeIf(ControllerRequestQueue::isUnused);
        }
        return queues.computeIfAbsent(
                key,
                unused -> new ControllerRequestQueue(
                        loop, settings.responseTimeout(), call -> line.send(dialect.encode(call))));
    }

    /** Runs a call in as many PDUs as its area needs. Cells and location areas go in separate PDUs. */
    private CompletableFuture<Reply> inParts(Call call, Function<Call, CompletableFuture<Reply>> caller) {
        TargetSet cells = call.area().filter(Target::isCell);
        TargetSet blankets = call.area().minus(cells);
        CompletableFuture<Reply> all = CompletableFuture.completedFuture(
                dialect.hasBlankets()
                        ? Reply.NOTHING
                        : Reply.failing(blankets, new Reply.Failure(Reply.Reason.UNKNOWN, NEEDS_CELLS)));
        for (TargetSet kind : dialect.hasBlankets() ? List.of(cells, blankets) : List.of(cells)) {
            int room = kind.isEmpty()
                    ? 0
                    : settings.maxPduBytes()
                            - dialect.encode(call.in(TargetSet.of(Target.of(kind.keyAt(0)))))
                                    .length();
            for (TargetSet part : Splitter.chunks(kind, Math.min(MAX_CELLS, room / CELL_OCTETS - 1))) {
                all = all.thenCompose(
                        before -> caller.apply(call.in(part)).thenApply(reply -> before.plus(reply.within(part))));
            }
        }
        return all;
    }

    private void receive(Octets pdu, Line from) {
        for (Dialect.Heard received : dialect.read(pdu, known)) {
            if (received instanceof Dialect.Heard.Answer answer) {
                handleAnswer(answer);
            } else if (received instanceof Dialect.Heard.LostReport) {
                unreadable = "unreadable-report: a Restart or Failure could not be read, so the pool was written again";
                listener.accept(new LinkEvent.ReportsLost());
            } else if (received instanceof Dialect.Heard.Retort retort) {
                from.sendIfRoom(retort.pdu());
            } else if (received instanceof Dialect.Heard.Failure failure) {
                failedFor(failure.emergency()).failed(failure.area());
                listener.accept(
                        failure.emergency()
                                ? new LinkEvent.EmergencyMessagesLost(failure.area())
                                : new LinkEvent.CellsFailed(failure.area()));
            } else if (received instanceof Dialect.Heard.Restart restart) {
                handleRestart(restart);
            } else if (received instanceof Dialect.Heard.Trouble trouble) {
                handleTrouble(trouble);
            }
        }
    }

    private void handleAnswer(Dialect.Heard.Answer answer) {
        MessageKey key = answer.key();
        boolean ofMessage = key != null && answer.procedure() != Call.Procedure.STATUS;
        ControllerRequestQueue queue = queues.get(ofMessage ? queueKeyOf(requireNonNull(key)) : answer.procedure());
        if (queue == null
                || !queue.answer(
                        call -> call.procedure() == answer.procedure() && Objects.equals(call.key(), key),
                        answer.reply())) {
            listener.accept(new LinkEvent.Trouble(
                    null, "unexpected-response", answer.procedure() + (key == null ? "" : " of " + key)));
        }
    }

    private void handleRestart(Dialect.Heard.Restart restart) {
        TargetSet area = restart.area();
        TargetSet areas = TargetSet.ofKeys(area.filter(Target::isCell)
                .keys()
                .map(cell -> new CellId(cell).locationArea().key()));
        failedFor(restart.emergency()).restarted(area);
        listener.accept(
                restart.emergency()
                        ? new LinkEvent.EmergencyMessagesLost(area)
                        : new LinkEvent.CellsRestarted(null, area, areas));
    }

    private FailedCells failedFor(boolean emergency) {
        return emergency ? failedForEmergencies : failedForTexts;
    }

    private void forgetFailures() {
        failedForTexts.clear();
        failedForEmergencies.clear();
    }

    private void handleTrouble(Dialect.Heard.Trouble trouble) {
        MessageKey key = trouble.key();
        Reply.Failure refusal = trouble.refusal();
        ControllerRequestQueue queue = key == null ? null : queues.get(queueKeyOf(key));
        if (queue == null
                || refusal == null
                || !queue.answer(call -> Objects.equals(call.key(), key), area -> Reply.failing(area, refusal))) {
            listener.accept(new LinkEvent.Trouble(key, trouble.cause(), trouble.detail()));
        }
    }

    /** One of the reconciler's requests, while it is queued or under way. */
    private final class PendingRequest implements ControllerRequestQueue.Job {
        private final Request request;

        PendingRequest(Request request) {
            this.request = request;
        }

        @Override
        public CompletableFuture<?> start(Function<Call, CompletableFuture<Reply>> caller) {
            ProcedureSequence procedures = new ProcedureSequence(
                    request,
                    dialect,
                    call -> call.procedure() == Call.Procedure.WRITE
                            ? failedFor(call.emergency()).writeAround(call, rest -> inParts(rest, caller))
                            : inParts(call, caller));
            return procedures
                    .run(request.area().targets())
                    .thenAccept(reply -> report(procedures.outcomes(reply), reply));
        }

        @Override
        public void timedOut() {
            listener.accept(new LinkEvent.Answered(request, List.of()));
        }

        private void report(List<Outcome> outcomes, Reply reply) {
            listener.accept(new LinkEvent.Answered(request, outcomes));
            if (request instanceof Request.Stop stop && !stop.all()) {
                listener.accept(LinkEvent.Cancelled.of(
                        request.key(),
                        reply.results().entrySet().stream()
                                .filter(it -> it.getValue().broadcasts() != null),
                        it -> new CellId(it.getKey()),
                        it -> requireNonNull(it.getValue().broadcasts())));
            }
        }
    }

    private final class ConnectionListener implements Dialer.Listener {
        /** False for the connections that carry only the node's reports. */
        private final boolean main;

        ConnectionListener(boolean main) {
            this.main = main;
        }

        @Override
        public void connected() {
            if (main) {
                unreadable = null;
                receivedSinceKeepAlive = true;
                long period = settings.keepAlive().toNanos();
                keepAlive = dialect.keepAlive(settings.keepAlive())
                        .map(pdu -> loop.scheduleWithFixedDelay(
                                () -> sendKeepAlive(pdu), period, period, TimeUnit.NANOSECONDS))
                        .orElse(null);
                listener.accept(new LinkEvent.Up());
            }
        }

        private void sendKeepAlive(Octets pdu) {
            if (receivedSinceKeepAlive) {
                receivedSinceKeepAlive = false;
                line.send(pdu);
            } else {
                line.drop("no answer to KEEP-ALIVE");
            }
        }

        @Override
        public void received(Octets pdu) {
            receivedSinceKeepAlive |= main;
            receive(pdu, main ? line : requireNonNull(reports));
        }

        @Override
        public void disconnected() {
            if (main) {
                Optional.ofNullable(keepAlive).ifPresent(timer -> timer.cancel(false));
                listener.accept(new LinkEvent.Down());
                queues.values().forEach(ControllerRequestQueue::abandon);
                queues.clear();
                forgetFailures();
            }
        }
    }
}
