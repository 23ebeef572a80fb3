package org.cellbroadcast.cap;

import static java.util.Objects.requireNonNull;

import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;
import org.cellbroadcast.access.RateLimit;
import org.cellbroadcast.warning.Refusal;
import org.cellbroadcast.warnings.Intake;
import org.cellbroadcast.warnings.WarningView;
import org.springframework.stereotype.Component;

/** Adds a message to its series, and says what has come of it. Its calls join the caller's transaction. */
@Component
class Arrivals {
    private final CapLog log;
    private final PlacementLog placementLog;
    private final Lookalikes lookalikes;
    private final Readings readings;
    private final Intake intake;
    private final Clock clock;

    Arrivals(
            CapLog log,
            PlacementLog placementLog,
            Lookalikes lookalikes,
            Readings readings,
            Intake intake,
            Clock clock) {
        this.log = log;
        this.placementLog = placementLog;
        this.lookalikes = lookalikes;
        this.readings = readings;
        this.intake = intake;
        this.clock = clock;
    }

    /** It refuses a message that asks for a broadcast and gets none, unless that is a repeat or has been superseded. */
    CapService.Result accept(Arrival arrival) {
        Entry message = arrival.entry();
        UUID series = log.join(message);
        List<Entry> earlier = lookalikes.join(series, arrival, message);
        Placements before = placements(series, earlier, message);
        List<Entry> namesakes = earlier.stream()
                .filter(it -> it.name().equals(message.name())
                        && it.type() == message.type()
                        && it.lastinglyConcerns(message))
                .filter(it -> it.kind() != Entry.Kind.REFUSED && it.kind() != Entry.Kind.EXPIRED)
                // One that another profile did not broadcast has not been served.
                .filter(it -> it.kind() == Entry.Kind.BROADCAST
                        || message.kind() != Entry.Kind.BROADCAST
                        || it.profile() == null
                        || it.profile().equalsIgnoreCase(message.profile()))
                .toList();
        Optional<Entry> repeated = namesakes.stream()
                .filter(it -> isRepeatedBy(it, message, arrival.alert()))
                .findFirst()
                .or(() -> republished(earlier, namesakes, before, arrival.alert()));
        if (repeated.isPresent()) {
            return duplicate(repeated.get(), before);
        }
        if (message.type() == Alert.Type.ALERT
                && message.kind() == Entry.Kind.BROADCAST
                && namesakes.stream()
                        .anyMatch(it ->
                                it.kind() == Entry.Kind.BROADCAST && !it.sent().isBefore(message.sent()))) {
            throw Refusal.conflict(
                    "identifier",
                    "is that of another Alert, which was not sent earlier than this one; give this one an identifier of its own, or a later sent");
        }
        if (message.drill() && !before.live().stream().allMatch(WarningChoice::isTest)) {
            throw Refusal.invalid("status", "a test or exercise cannot update or cancel a live warning");
        }
        if (message.kind() != Entry.Kind.ENDING) {
            RateLimit.enforceDeferred();
        }
        Outcome outcome = follow(series, arrival, message, before);
        if (outcome.superseded()
                && outcome.changes().ended().isEmpty()
                && namesakes.stream().anyMatch(it -> it.sent().equals(message.sent()))) {
            return duplicate(message, before);
        }
        refuseUnlessServed(arrival, message, outcome);
        return outcome.result(arrival);
    }

    /** Keeps a message that has been refused, since it may be the link between others. */
    Outcome noteRefused(Arrival arrival) {
        Entry asPosted = arrival.entry();
        UUID series = log.join(asPosted);
        Placements before = placements(series, log.entries(series), asPosted);
        return follow(
                series, arrival, asPosted.as(arrival.isTooLate() ? Entry.Kind.EXPIRED : Entry.Kind.REFUSED), before);
    }

    List<UUID> due() {
        Instant now = clock.instant();
        return Stream.concat(placementLog.seriesDue(now).stream(), log.seriesWithLapses(now).stream())
                .distinct()
                .toList();
    }

    UUID expire(UUID id) {
        Instant now = clock.instant();
        List<Entry> entries = log.entries(id);
        Readings.Stored stored = readings.stored(entries.stream()
                .flatMap(it -> Stream.ofNullable(it.profile()))
                .reduce((older, newer) -> newer)
                .orElse(null));
        SeriesWarnings warnings = new SeriesWarnings(
                new SeriesGraph(entries, null, stored, now),
                new Placements(id, entries, placementLog, intake, now),
                stored,
                log,
                intake,
                now);
        if (log.takeLapses(id, now)) {
            warnings.lapse();
        }
        warnings.expire();
        return id;
    }

    /** A limited caller may not so much as name a live warning that it could not change. */
    private Placements placements(UUID series, List<Entry> entries, Entry message) {
        Placements placements = new Placements(series, entries, placementLog, intake, clock.instant());
        if (message.limitedSender() != null) {
            placements.live().forEach(it -> intake.refuseUnlessMayChange(it.id()));
        }
        return placements;
    }

    /** A feed may lay a message out anew, or sign it again. */
    private boolean isRepeatedBy(Entry stored, Entry message, Alert alert) {
        return stored.sha256().equals(message.sha256())
                || (stored.sent().equals(message.sent())
                        && log.alertOf(stored).content().equals(alert.content()));
    }

    /** A feed that publishes an Alert again with a new time must not undo an operator's cancel of it. */
    private Optional<Entry> republished(List<Entry> series, List<Entry> namesakes, Placements placements, Alert alert) {
        return series.stream()
                .filter(Entry::replacesWhatItNames)
                .max(Entry.AS_SENT)
                .filter(last -> alert.type() == Alert.Type.ALERT && namesakes.contains(last) && last.warning() != null)
                .filter(last ->
                        placements.view(requireNonNull(last.warning())).state().equals("cancelled"))
                .filter(last -> log.alertOf(last).content().equals(alert.content()));
    }

    private static CapService.Result duplicate(Entry first, Placements placements) {
        UUID own = first.warning();
        WarningView warning = own != null
                ? placements.view(own)
                : placements.warnings().stream().reduce((older, newer) -> newer).orElse(null);
        return new CapService.Result(
                CapService.Effect.DUPLICATE, "This message has been received before; nothing has changed.", warning);
    }

    private Outcome follow(UUID id, Arrival arrival, Entry message, Placements placements) {
        Entry stored = log.add(id, message, arrival.document());
        placements.include(stored);
        Readings.Stored others = readings.stored(arrival.profile());
        Optional.ofNullable(arrival.translation()).ifPresent(it -> others.put(stored, it));
        SeriesGraph series = new SeriesGraph(placements.entries(), stored, others, clock.instant());
        SeriesWarnings.Changes changes =
                new SeriesWarnings(series, placements, others, log, intake, clock.instant()).follow(stored);
        boolean spared = stored.replacesWhatItNames()
                && placements.live().size() > changes.affected().size();
        return new Outcome(
                changes, series.isSuperseded(stored), spared ? series.lineage().missingBefore(stored) : List.of());
    }

    private static void refuseUnlessServed(Arrival arrival, Entry message, Outcome outcome) {
        Translation translation = arrival.translation();
        if (translation == null || outcome.superseded()) {
            return;
        }
        if (arrival.isTooLate() && outcome.changes().ended().isEmpty()) {
            translation
                    .findings()
                    .problem("expiresAt", "is in the past for every info block, and the message ends no warning");
        } else if (message.kind() == Entry.Kind.BROADCAST
                && outcome.changes().written().isEmpty()) {
            translation.findings().problem("info", "no text is left to broadcast");
        } else if (message.kind() != Entry.Kind.REFUSED) {
            return;
        }
        translation.findings().refuseIfFaulty();
    }
}
