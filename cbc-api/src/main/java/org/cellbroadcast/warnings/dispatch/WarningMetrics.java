package org.cellbroadcast.warnings.dispatch;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toMap;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.cellbroadcast.cbs.Catalogue;
import org.cellbroadcast.cbs.EtwsFlags;
import org.cellbroadcast.cbs.MessageIdentifier;
import org.cellbroadcast.cbs.MessageKey;
import org.cellbroadcast.cbs.SerialNumber;
import org.cellbroadcast.database.Chores;
import org.cellbroadcast.delivery.DeliveryState;
import org.cellbroadcast.text.Words;
import org.cellbroadcast.warnings.store.IntentStore;
import org.cellbroadcast.warnings.store.LiveMessage;
import org.cellbroadcast.warnings.store.WarningQueries;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.stereotype.Component;

/** Gauges of warnings, cells and message codes. They are refreshed in the background, so a scrape never waits for the database. */
@Component
class WarningMetrics {
    /** The identifiers of ETWS and of the alert classes, whose codes a live warning may need at any moment. */
    private static final List<MessageIdentifier> WATCHED = IntStream.concat(
                    IntStream.rangeClosed(4352, 4356), IntStream.rangeClosed(4370, 4400))
            .mapToObj(MessageIdentifier::new)
            .toList();

    private record Kind(String category, String state) {}

    private final WarningQueries queries;
    private final IntentStore intents;
    private final Chores chores;
    private final MeterRegistry meters;
    private final Map<Kind, AtomicLong> warnings = new HashMap<>();
    private final AtomicLong toApprove = new AtomicLong();
    private final AtomicLong liveMessages = new AtomicLong();

    private volatile long nextCount = System.nanoTime();
    private volatile Map<Integer, Long> liveCodes = Map.of();

    WarningMetrics(
            WarningQueries queries, IntentStore intents, StatusRecorder recorder, Chores chores, MeterRegistry meters) {
        this.queries = queries;
        this.intents = intents;
        this.chores = chores;
        this.meters = meters;
        for (DeliveryState state : DeliveryState.values()) {
            Gauge.builder("cbc.cells", () -> recorder.liveCells(state))
                    .description("Cells of live warnings, once for each warning")
                    .tag("state", Words.of(state))
                    .register(meters);
        }
        for (MessageIdentifier identifier : WATCHED) {
            Gauge.builder(
                            "cbc.message.codes.free",
                            () -> codesOf(identifier) - liveCodes.getOrDefault(identifier.value(), 0L))
                    .description("Message codes that no live message holds")
                    .tag("identifier", identifier.toString())
                    .register(meters);
        }
        Gauge.builder("cbc.messages.live", liveMessages::get)
                .description("Messages that hold a code, and unfinished Stop-Alls")
                .register(meters);
        Gauge.builder("cbc.approvals.pending", toApprove::get)
                .description("Warnings and updates that await approval")
                .register(meters);
    }

    @Scheduled(fixedDelay = 2000)
    void refresh() {
        chores.attempt("Counting warnings", this::count);
    }

    /** This reads every warning there has been, so the longer it takes, the more seldom it is done. */
    private void countAll() {
        long begun = System.nanoTime();
        if (begun - nextCount < 0) {
            return;
        }
        Map<Kind, Long> counts = queries.counts().stream()
                .collect(toMap(
                        it -> new Kind(Catalogue.categoryOf(new MessageIdentifier(it.identifier())), it.state()),
                        WarningQueries.Count::warnings,
                        Long::sum));
        counts.keySet().forEach(kind -> warnings.computeIfAbsent(kind, this::register));
        warnings.forEach((kind, gauge) -> gauge.set(counts.getOrDefault(kind, 0L)));
        nextCount = begun + Math.min(TimeUnit.SECONDS.toNanos(30), 200 * (System.nanoTime() - begun));
    }

    private void count() {
        countAll();
        toApprove.set(queries.countToApprove());
        List<LiveMessage> live = intents.live();
        liveMessages.set(live.size());
        liveCodes = live.stream()
                .filter(it -> it.warningId() != null)
                .map(it -> MessageKey.of(
                        it.messageIdentifier(),
                        new SerialNumber(it.serialNumber()).messageCode()
                                % codesOf(new MessageIdentifier(it.messageIdentifier()))))
                .distinct()
                .collect(groupingBy(key -> key.identifier().value(), counting()));
    }

    private AtomicLong register(Kind kind) {
        AtomicLong value = new AtomicLong();
        Gauge.builder("cbc.warnings", value::get)
                .description("Warnings in the database")
                .tags("category", kind.category(), "state", kind.state())
                .register(meters);
        return value;
    }

    private static int codesOf(MessageIdentifier identifier) {
        return identifier.isEtws() ? EtwsFlags.FREE_CODES : SerialNumber.MESSAGE_CODES;
    }
}
