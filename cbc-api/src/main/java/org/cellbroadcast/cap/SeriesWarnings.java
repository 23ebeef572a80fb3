package org.cellbroadcast.cap;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.groupingBy;

import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cellbroadcast.access.Caller;
import org.cellbroadcast.warnings.AreaRequest;
import org.cellbroadcast.warnings.Intake;
import org.cellbroadcast.warnings.Narrowing;
import org.cellbroadcast.warnings.Submission;
import org.cellbroadcast.warnings.WarningView;

/**
 * Brings the warnings of one series to what its messages say, within one transaction. What adds to a warning is an update,
 * which may wait for approval. What only takes away is a cancel, which never does.
 */
final class SeriesWarnings {
    /**
     * What has been done.
     *
     * @param written the warnings that were sent or updated, as they are now
     * @param ended those that were cancelled wholly or in part, as they are now
     * @param affected the live warnings that are changed, or will be on an approval, as they were
     */
    record Changes(List<WarningView> written, List<WarningView> ended, List<WarningView> affected) {}

    private final SeriesGraph series;
    private final Placements placements;
    private final Readings.Stored readings;
    private final WarningTexts texts;
    private final CapLog log;
    private final Intake intake;
    private final Instant now;
    private final Map<UUID, WarningView> written = new LinkedHashMap<>();

    SeriesWarnings(
            SeriesGraph series,
            Placements placements,
            Readings.Stored readings,
            CapLog log,
            Intake intake,
            Instant now) {
        this.series = series;
        this.placements = placements;
        this.readings = readings;
        this.texts = new WarningTexts(series, placements, readings, intake, now);
        this.log = log;
        this.intake = intake;
        this.now = now;
    }

    Changes follow(Entry arrived) {
        List<Placement> lost = supersede();
        written.putAll(new SeriesStarts(series, placements, readings, texts, log, intake, now).after(arrived, lost));
        return takeOffAir(lost);
    }

    /** Acts on the follow-ups that have expired. */
    void lapse() {
        takeOffAir(supersede());
    }

    /** Returns the texts that have just been superseded. */
    private List<Placement> supersede() {
        List<Placement> lost = placements.inForce().stream()
                .collect(groupingBy(placements::messageOf, LinkedHashMap::new, Collectors.toList()))
                .entrySet()
                .stream()
                .filter(it -> series.isSuperseded(it.getKey()))
                .flatMap(it -> it.getValue().stream())
                .toList();
        lost.forEach(it -> placements.change(it, Placement.State.SUPERSEDED));
        return lost;
    }

    private Changes takeOffAir(List<Placement> lost) {
        List<WarningView> ended = new ArrayList<>();
        List<WarningView> affected = new ArrayList<>();
        Map<UUID, List<UUID>> onApproval = new HashMap<>();
        for (WarningView warning : placements.live()) {
            UUID id = warning.id();
            List<Placement> gone =
                    lost.stream().filter(it -> it.warning().equals(id)).toList();
            boolean vacated = placements.inForceIn(id).isEmpty();
            if (vacated || !gone.isEmpty() || written.containsKey(id)) {
                affected.add(warning);
            }
            if (vacated) {
                List<Placement> successors = pendingSuccessorsOf(id);
                if (successors.isEmpty() || warning.state().equals("awaiting-approval")) {
                    ended.add(intake.cancel(id));
                } else {
                    if (warning.awaitsApproval()) {
                        // The branch that was to follow it here has ended, and must not be left for an approver.
                        ended.add(intake.narrow(id, within(successors, warning)));
                    }
                    onApproval
                            .computeIfAbsent(successors.get(0).warning(), key -> new ArrayList<>())
                            .add(id);
                }
            } else if (!gone.isEmpty() && !written.containsKey(id)) {
                ended.add(narrow(warning, gone));
            }
        }
        for (UUID id :
                placements.inForce().stream().map(Placement::warning).distinct().toList()) {
            narrowToFollowUps(id).ifPresent(it -> {
                if (written.replace(id, it) == null) {
                    ended.add(it);
                    affected.add(placements.view(id));
                }
            });
        }
        // An earlier list may name a warning that another branch has taken over since.
        Stream.concat(written.values().stream(), placements.live().stream())
                .filter(WarningView::awaitsApproval)
                .map(WarningView::id)
                .distinct()
                .filter(id -> intake.get(id).awaitsApproval())
                .forEach(id -> intake.cancelOnApprovalOf(id, onApproval.getOrDefault(id, List.of())));
        return new Changes(List.copyOf(written.values()), ended, affected);
    }

    /** Branches that share a text share its Serial Number, and so its end. Here the one that expires sooner leaves the air. */
    void expire() {
        for (WarningView warning : placements.live()) {
            List<Placement> early = placements.takeDue(warning.id()).stream()
                    .filter(it -> (warning.awaitsApproval() || isOutlasted(it, warning))
                            && !series.isSuperseded(placements.messageOf(it)))
                    .toList();
            if (!early.isEmpty()) {
                narrow(intake.get(warning.id()), early);
            }
        }
    }

    /** Whether its text runs on because of another placement, and not because somebody has extended the warning by hand. */
    private boolean isOutlasted(Placement expired, WarningView warning) {
        return warning.messages().stream()
                .filter(message -> expired.isOf(String.valueOf(message.text())))
                .map(message -> requireNonNullElse(
                        message.startsAt() == null ? warning.endsAt() : message.endsAt(), Instant.MAX))
                .filter(now::isBefore)
                .anyMatch(end -> placements.all().stream()
                        .anyMatch(it -> it.warning().equals(warning.id())
                                && it.digest().equals(expired.digest())
                                && end.equals(requireNonNullElse(it.endsAt(), Instant.MAX))));
    }

    /** Leaves all messages of a warning only where the messages of these placements lie. */
    private Narrowing within(List<Placement> others, WarningView warning) {
        AreaRequest area = Place.union(others.stream()
                        .map(placements::messageOf)
                        .map(readings::placeOf)
                        .toList())
                .request();
        return new Narrowing(warning.messages().stream()
                .map(it -> new Narrowing.Remainder(it.id(), area))
                .toList());
    }

    /** Returns the warning if that has changed it. */
    private Optional<WarningView> narrowToFollowUps(UUID id) {
        List<Placement> partlyEnded = placements.inForceIn(id).stream()
                .filter(it -> !series.continuing(placements.messageOf(it)).isEmpty())
                .toList();
        if (partlyEnded.isEmpty()) {
            return Optional.empty();
        }
        WarningView before = intake.get(id);
        return before.awaitsApproval() && written.containsKey(id)
                ? Optional.empty()
                : Optional.of(narrow(before, partlyEnded)).filter(after -> after.version() != before.version());
    }

    /** The cancel withdraws a version that awaits approval, so what remains of that is proposed again, in its author's name. */
    private WarningView narrow(WarningView warning, List<Placement> gone) {
        UUID id = warning.id();
        List<Caller> authors = warning.awaitsApproval() ? intake.authorsOfProposal(id) : List.of();
        WarningView rest =
                warning.state().equals("awaiting-approval") ? warning : intake.narrow(id, texts.without(gone, id));
        Optional<Caller> author =
                authors.stream().filter(it -> texts.awaitsApprovalIn(id, it)).findFirst();
        if (author.isEmpty() || !texts.hasCellsIn(id)) {
            return rest.awaitsApproval() ? intake.cancel(id) : rest;
        }
        Translation translation = readings.translationOf(
                placements.messageOf(placements.awaitingIn(id).get(0)));
        return author.get().act(() -> {
            Submission submission =
                    texts.restate(id, translation, gone, authors).reopening();
            // A version that its author may no longer propose could not be approved either, and must not undo the
            // cancel.
            if (!intake.preview(submission).problems().isEmpty()) {
                return rest.awaitsApproval() ? intake.cancel(id) : rest;
            }
            return intake.update(id, submission);
        });
    }

    /** A warning stays on air while the messages that replace it await approval in others. */
    private List<Placement> pendingSuccessorsOf(UUID warning) {
        return placements.all().stream()
                .filter(it -> it.warning().equals(warning))
                .flatMap(it -> series.lineage().descendants(placements.messageOf(it)).stream())
                .distinct()
                .flatMap(successor -> placements.of(successor).stream())
                .filter(it -> it.isInForce()
                        && written.getOrDefault(it.warning(), placements.view(it.warning()))
                                .awaitsApproval())
                .toList();
    }
}
