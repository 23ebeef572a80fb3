package org.cellbroadcast.warnings;

import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import org.cellbroadcast.delivery.Peer;
import org.cellbroadcast.delivery.Progress;
import org.cellbroadcast.delivery.Schedule;
import org.cellbroadcast.delivery.Standing;
import org.cellbroadcast.text.Words;
import org.cellbroadcast.warning.Findings;
import org.cellbroadcast.warning.Message;
import org.cellbroadcast.warning.Problem;
import org.cellbroadcast.warning.Proposal;
import org.cellbroadcast.warning.Warning;
import org.jspecify.annotations.Nullable;

/** What a request would become, and the problems for which it would be refused. */
public record PreviewView(
        int version,
        @Nullable String state,
        @Nullable Instant startsAt,
        @Nullable Instant endsAt,
        int repetitionSeconds,
        List<MessageView> messages,
        DeliveryView delivery,
        List<String> notices,
        List<Problem> problems) {

    /** For what would make no warning. */
    public static PreviewView ofNothing(Findings findings) {
        return new PreviewView(
                0,
                null,
                null,
                null,
                0,
                List.of(),
                DeliveryView.of(new Progress(List.of(), List.of())),
                findings.notices(),
                findings.problems());
    }

    public static PreviewView of(
            Warning warning,
            Warning.State state,
            List<Proposal> proposals,
            Findings findings,
            List<Peer> peers,
            Instant now) {
        Schedule schedule = warning.term().schedule();
        List<Message> messages = warning.current();
        Progress progress = new Progress(
                messages.stream()
                        .map(it -> new Standing(it.broadcast(), null, peers, now))
                        .toList(),
                List.of());
        return new PreviewView(
                1,
                Words.of(state),
                schedule.startsAt(),
                schedule.endsAt(),
                schedule.repetitionSeconds(),
                IntStream.range(0, messages.size())
                        .mapToObj(i -> MessageView.of(warning, messages.get(i), MessageView.Fit.of(proposals.get(i))))
                        .toList(),
                DeliveryView.of(progress),
                findings.notices(),
                findings.problems());
    }
}
