package org.cellbroadcast.cap;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toMap;

import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.UUID;
import java.util.stream.Stream;
import org.cellbroadcast.access.Caller;
import org.cellbroadcast.text.Sha256;
import org.cellbroadcast.warnings.ApprovalView;
import org.cellbroadcast.warnings.Intake;
import org.cellbroadcast.warnings.WarningView;

/** The placements of one series, and its warnings as they were when the transaction began. */
final class Placements {
    private final PlacementLog log;
    private final Intake intake;
    private final Instant now;
    private final List<Placement> all;
    private final Map<Long, Entry> entries;
    private final Map<UUID, WarningView> views = new LinkedHashMap<>();

    Placements(UUID series, List<Entry> entries, PlacementLog log, Intake intake, Instant now) {
        this.log = log;
        this.intake = intake;
        this.now = now;
        this.all = new ArrayList<>(log.of(series));
        this.entries = new TreeMap<>(entries.stream().collect(toMap(Entry::id, it -> it)));
        Map<UUID, Entry> lastApplied = new LinkedHashMap<>();
        entries.forEach(entry -> Optional.ofNullable(entry.warning()).ifPresent(id -> lastApplied.put(id, entry)));
        Stream.concat(lastApplied.keySet().stream(), all.stream().map(Placement::warning))
                .forEach(id -> views.computeIfAbsent(id, intake::get));
        lastApplied.forEach((id, entry) -> {
            if (entry.isFromEarlierRelease() && view(id).live() && of(entry).isEmpty()) {
                adopt(entry, view(id));
            }
        });
        views.values().forEach(this::followApproval);
        inForce().stream().filter(it -> !view(it.warning()).live()).forEach(it -> change(it, Placement.State.OVER));
    }

    /** An operator may have put another version in place of the one that held these texts, and had that approved. */
    private void followApproval(WarningView warning) {
        List<Placement> awaiting = awaitingIn(warning.id());
        List<String> authors = awaiting.isEmpty()
                ? List.of()
                : intake.authorsOfProposal(warning.id()).stream()
                        .map(Caller::name)
                        .toList();
        ApprovalView approval = warning.approval();
        for (Placement placement : awaiting) {
            boolean proposed = approval != null
                    && authors.contains(messageOf(placement).caller())
                    && approval.messages().stream().anyMatch(it -> placement.isOf(String.valueOf(it.text())));
            if (!proposed || !warning.awaitsApproval()) {
                change(
                        placement,
                        proposed && requireNonNull(approval).state().equals("approved")
                                ? Placement.State.IN_FORCE
                                : Placement.State.UNAPPROVED);
            }
        }
    }

    /** The texts of a warning that are new to it, or are part of a version that awaits approval. */
    List<Placement> awaitingIn(UUID warning) {
        return inForceIn(warning).stream()
                .filter(it -> it.state() == Placement.State.AWAITING_APPROVAL)
                .toList();
    }

    /**
     * Whether a superseded message may go on air for the sake of another. One that has never passed the gate would pass it
     * under the rights of the present caller, and could then be approved by its own author.
     */
    boolean mayReturn(Entry message) {
        List<Placement> own = of(message);
        boolean isOwn = Caller.current().name().equals(message.caller());
        return own.isEmpty()
                ? isOwn
                : own.stream().noneMatch(Placement::isInForce)
                        && own.get(own.size() - 1).state() == Placement.State.SUPERSEDED
                        && (isOwn
                                || own.stream()
                                        .allMatch(it -> view(it.warning()).approval() == null));
    }

    /** The earlier release kept no placements, and gave a warning the texts of one message alone. */
    private void adopt(Entry entry, WarningView warning) {
        warning.messages()
                .forEach(message -> add(new Placement(
                        0,
                        entry.id(),
                        Sha256.of(String.valueOf(message.text())),
                        warning.id(),
                        warning.startsAt(),
                        warning.endsAt(),
                        Placement.State.IN_FORCE,
                        true)));
    }

    void include(Entry arrived) {
        entries.put(arrived.id(), arrived);
    }

    /** The messages of the series, in the order of their arrival. */
    List<Entry> entries() {
        return List.copyOf(entries.values());
    }

    /** The oldest first. */
    List<Placement> all() {
        return List.copyOf(all);
    }

    List<Placement> inForce() {
        return all.stream().filter(Placement::isInForce).toList();
    }

    List<Placement> inForceIn(UUID warning) {
        return all.stream()
                .filter(it -> it.isInForce() && it.warning().equals(warning))
                .toList();
    }

    List<Placement> of(Entry message) {
        return all.stream().filter(it -> it.message() == message.id()).toList();
    }

    Entry messageOf(Placement placement) {
        return requireNonNull(entries.get(placement.message()));
    }

    /** One that has been sent since is shown as it is now. */
    WarningView view(UUID warning) {
        return views.containsKey(warning) ? views.get(warning) : intake.get(warning);
    }

    List<WarningView> warnings() {
        return List.copyOf(views.values());
    }

    List<WarningView> live() {
        return views.values().stream().filter(WarningView::live).toList();
    }

    void add(Placement placement) {
        all.add(log.add(placement));
    }

    void change(Placement placement, Placement.State state) {
        Placement next = placement.in(state, now);
        all.set(all.indexOf(placement), next);
        log.change(next);
    }

    List<Placement> takeDue(UUID warning) {
        return log.takeDue(warning, now);
    }
}
