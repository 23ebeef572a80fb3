package org.cellbroadcast.sim;

import io.netty.channel.EventLoop;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.cellbroadcast.aper.Diagnostics;
import org.cellbroadcast.aper.Field;
import org.cellbroadcast.aper.Pdu;
import org.cellbroadcast.area.RadioNode;
import org.cellbroadcast.cbs.MessageKey;
import org.cellbroadcast.sbcap.AreaReport;
import org.cellbroadcast.sbcap.Cause;
import org.cellbroadcast.sbcap.Ies;
import org.cellbroadcast.sbcap.Sbcap;
import org.cellbroadcast.sim.radio.Order;
import org.cellbroadcast.sim.radio.RadioNetwork;
import org.cellbroadcast.sim.radio.Transmission;

/**
 * The habits of vectorcore-mme, as read in its source at commit d939e1a. It sends one indication for a request, when
 * all its eNBs have answered or after 30 s. This one behaves as though one eNB never answered.
 */
@SuppressWarnings("FutureReturnValueIgnored") // The watch ends with the last transaction.
final class Vectorcore {
    private static final Duration TRANSACTION_TIMEOUT = Duration.ofSeconds(30);
    private static final Cause SEMANTIC_ERROR = new Cause(14);
    private static final int MAX_EMPTY_ENBS = 256;

    /** The simulator's clock may jump, and tells nobody. */
    private static final long WATCH_MILLIS = 10;

    private record Transaction(boolean write, MessageKey key) {}

    private record Gathering(Instant until, Runnable indication) {}

    private final Clock clock;
    private final EventLoop loop;
    private final Map<Transaction, Gathering> transactions = new LinkedHashMap<>();
    private boolean watching;

    Vectorcore(Clock clock, EventLoop loop) {
        this.clock = clock;
        this.loop = loop;
    }

    /** Returns the response with which it refuses a request that is sound. */
    Optional<Pdu> refusal(Pdu request, Order order) {
        finishDue();
        if (request.has(Ies.STOP_ALL) && (request.has(Ies.TAIS) || request.has(Ies.WARNING_AREA))) {
            return Optional.of(MmeMessages.response(request, SEMANTIC_ERROR)
                    .set(Ies.DIAGNOSTICS, Diagnostics.of(request.header(), List.of()))
                    .build());
        }
        return MmeMessages.asksForIndication(request) && transactions.containsKey(transactionOf(order))
                ? Optional.of(MmeMessages.response(request, Cause.TRACKING_AREA_NOT_VALID)
                        .build())
                : Optional.empty();
    }

    /** Its eNBs get no Stop-All Indicator, Extended Repetition Period or Warning Area Coordinates. */
    static Order passedOn(Order order) {
        Transmission asked = order.transmission();
        return new Order(
                asked == null ? Order.Kind.STOP : Order.Kind.WRITE,
                order.key(),
                order.node() == null ? order.routing() : List.of(),
                order.area(),
                order.node(),
                asked == null
                        ? null
                        : new Transmission(
                                Math.min(asked.periodSeconds(), MmeMessages.MAX_PERIOD),
                                asked.count(),
                                asked.concurrent(),
                                asked.warningType(),
                                asked.coding(),
                                asked.cbData(),
                                null),
                order.radio());
    }

    /** Its indication lists cells one by one. Only that of a stop names empty eNBs, and with too many none is sent. */
    void gather(Order order, List<RadioNetwork.Report> reports, Consumer<Pdu> sender) {
        boolean write = order.kind() == Order.Kind.WRITE;
        List<AreaReport.Entry> cells = reports.stream()
                .flatMap(report -> report.cells().entrySet().stream())
                .map(cell -> new AreaReport.Entry(cell.getKey().id(), cell.getValue()))
                .toList();
        List<RadioNode> empty = reports.stream()
                .filter(report -> !write && report.cells().isEmpty())
                .map(RadioNetwork.Report::node)
                .toList();
        Pdu indication = Sbcap.about(order.key(), write ? Sbcap.WRITE_INDICATION : Sbcap.STOP_INDICATION)
                .set(
                        write ? Ies.SCHEDULED_AREA : Ies.CANCELLED_AREA,
                        cells.isEmpty() ? null : new AreaReport(cells, List.of(), List.of()))
                .set(Ies.EMPTY_AREA, empty)
                .build();
        transactions.put(transactionOf(order), new Gathering(clock.instant().plus(TRANSACTION_TIMEOUT), () -> {
            if (empty.size() <= MAX_EMPTY_ENBS && cells.size() <= 0xFFFF) {
                sender.accept(indication);
            }
        }));
        if (!watching) {
            watch();
        }
    }

    /** It takes the IEs of a restart or failure from a hash map. The order by id is one that has been seen. */
    static Pdu reordered(Pdu indication) {
        List<Field> ies = indication.ies().stream()
                .sorted(Comparator.comparingInt(Field::id))
                .toList();
        return new Pdu(indication.header(), indication.type(), ies, indication.extensions());
    }

    private void watch() {
        finishDue();
        watching = !transactions.isEmpty();
        if (watching) {
            loop.schedule(this::watch, WATCH_MILLIS, TimeUnit.MILLISECONDS);
        }
    }

    private void finishDue() {
        Instant now = clock.instant();
        Iterator<Gathering> oldestFirst = transactions.values().iterator();
        while (oldestFirst.hasNext()) {
            Gathering gathering = oldestFirst.next();
            if (now.isBefore(gathering.until())) {
                return;
            }
            oldestFirst.remove();
            gathering.indication().run();
        }
    }

    private static Transaction transactionOf(Order order) {
        return new Transaction(order.kind() == Order.Kind.WRITE, order.key());
    }
}
