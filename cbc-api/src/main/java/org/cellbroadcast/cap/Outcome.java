package org.cellbroadcast.cap;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.Optional;
import org.cellbroadcast.warnings.WarningView;

/**
 * What has come of a message that was not refused.
 *
 * @param missing where it has left other warnings on air, the messages before it that have not arrived
 */
record Outcome(SeriesWarnings.Changes changes, boolean superseded, List<String> missing) {
    CapService.Result result(Arrival arrival) {
        if (!changes.written().isEmpty()) {
            return written(arrival.alert());
        }
        if (!changes.ended().isEmpty()) {
            String note = changes.ended().stream()
                    .map(it -> (it.live() ? "Cancelled a part of warning " : "Cancelled warning ") + it.id() + ".")
                    .collect(joining(" "));
            return new CapService.Result(
                    CapService.Effect.CANCELLED, note + doubt(), changes.ended().get(0), changes.affected());
        }
        return new CapService.Result(CapService.Effect.IGNORED, whyIgnored(arrival) + doubt(), null);
    }

    private CapService.Result written(Alert alert) {
        WarningView warning = changes.written().get(0);
        Optional<WarningView> before = changes.affected().stream()
                .filter(it -> it.id().equals(warning.id()))
                .findFirst();
        if (alert.type() == Alert.Type.ALERT
                && !warning.awaitsApproval()
                && before.filter(it -> it.version() == warning.version()).isPresent()) {
            return new CapService.Result(
                    CapService.Effect.DUPLICATE, "It repeats what is on air; nothing has changed.", warning);
        }
        String note = changes.written().stream()
                .map(it -> (changes.affected().stream().anyMatch(old -> old.id().equals(it.id()))
                                ? "Updated warning "
                                : "Accepted as warning ")
                        + it.id()
                        + (it.awaitsApproval() ? "; it awaits approval." : "."))
                .collect(joining(" "));
        return new CapService.Result(
                before.isPresent() ? CapService.Effect.UPDATED : CapService.Effect.SENT,
                note,
                warning,
                changes.affected());
    }

    private String doubt() {
        return missing.isEmpty()
                ? ""
                : " Other warnings of its series stay on air. It follows " + missing.get(0)
                        + ", which has not arrived and may concern them.";
    }

    private String whyIgnored(Arrival arrival) {
        Translation translation = arrival.translation();
        if (translation != null && translation.exclusion() != null) {
            return "It is not meant for cell broadcast: " + translation.exclusion()
                    + ". What is on air stays as it is.";
        }
        return translation != null && superseded
                ? "Another message has cancelled or superseded this one, so it is not sent."
                : "It ends no warning that is on air.";
    }
}
