package org.cellbroadcast.sbcap;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import org.cellbroadcast.cbs.MessageKey;
import org.cellbroadcast.delivery.LinkEvent;
import org.cellbroadcast.delivery.Outcome;
import org.cellbroadcast.delivery.Request;
import org.cellbroadcast.pws.Part;
import org.cellbroadcast.pws.Ran;
import org.cellbroadcast.pws.Splitter;
import org.junit.jupiter.api.Test;

class SbcapRequestQueueTest {
    private static final Request.Write WRITE =
            SbcapRequestEncoderTest.write(4371, 1, 60, SbcapRequestEncoderTest.cells(3, eci -> eci >> 8));
    private static final Request.Stop STOP = new Request.Stop(WRITE.ticket(), WRITE.key(), WRITE.area(), false);
    private static final List<Part> PARTS = new Splitter(30, 1).split(WRITE.area(), Ran.ENB);
    private static final List<Part> FIRST = PARTS.subList(0, 1);
    private static final List<Part> SECOND = PARTS.subList(1, 2);

    private final List<Integer> sent = new ArrayList<>();
    private final List<LinkEvent> events = new ArrayList<>();
    private Duration now = Duration.ZERO;
    private final SbcapRequestQueue queue = new SbcapRequestQueue(
            WRITE.key(),
            new SbcapRequestQueue.Owner() {
                @Override
                public void send(Request request, Part part, boolean withoutIndication) {
                    sent.add(PARTS.indexOf(part));
                }

                @Override
                public boolean awaitsIndication(Request request) {
                    return false;
                }

                @Override
                public void report(LinkEvent event) {
                    events.add(event);
                }

                @Override
                public void restartTimer(MessageKey key) {}

                @Override
                public long nanoTime() {
                    return now.toNanos();
                }
            },
            Duration.ofSeconds(2));

    private void respond(int... causes) {
        for (int cause : causes) {
            assertThat(queue.receive(new SbcapResponse(true, new Cause(cause), "", Set.of(), false)))
                    .isTrue();
        }
    }

    private List<List<Outcome.Verdict>> verdicts() {
        return events.stream()
                .map(event -> ((LinkEvent.Answered) event)
                        .outcomes().stream().map(Outcome::verdict).toList())
                .toList();
    }

    @Test
    void pipelinedPartsCountOnlyWhenAllWereAccepted() {
        queue.submit(WRITE, PARTS);
        respond(0, 0);
        assertThat(sent).containsExactly(0, 1, 2);
        assertThat(events).isEmpty();

        respond(0);

        assertThat(verdicts()).containsExactly(Collections.nCopies(3, Outcome.Verdict.ACCEPTED));
    }

    @Test
    void afterOneRefusalTheyGoAgainOneByOneAndTheRefusedMayStillBeOnAir() {
        queue.submit(WRITE, PARTS);
        respond(0, 0, 7);
        assertThat(sent).containsExactly(0, 1, 2, 0);

        respond(0, 7, 0);

        assertThat(((LinkEvent.Answered) events.get(0)).outcomes())
                .containsExactly(
                        Outcome.accepted(PARTS.get(0).area().targets()),
                        new Outcome(PARTS.get(1).area().targets(), Outcome.Verdict.BUSY, "", true),
                        Outcome.accepted(PARTS.get(2).area().targets()));
    }

    @Test
    void afterAMissingResponseTheyGoAgainOneByOne() {
        queue.submit(WRITE, PARTS);
        respond(0, 0);
        queue.timedOut();
        respond(0);
        queue.timedOut();

        assertThat(sent).containsExactly(0, 1, 2, 0, 1);
        assertThat(verdicts()).containsExactly(List.of(Outcome.Verdict.ACCEPTED));
    }

    @Test
    void silenceIsReportedAtOnceAndLateResponsesCorrectIt() {
        queue.submit(WRITE, PARTS);
        queue.timedOut();
        respond(0, 0, 0);

        assertThat(verdicts()).containsExactly(List.of(), Collections.nCopies(3, Outcome.Verdict.ACCEPTED));
    }

    @Test
    void aLateYesIsNotTakenForTheAnswerToAnotherArea() {
        queue.submit(WRITE, FIRST);
        queue.timedOut();
        queue.submit(WRITE, SECOND);
        respond(0);
        assertThat(verdicts()).containsExactly(List.of());

        respond(9, 9);

        assertThat(verdicts()).containsExactly(List.of(), List.of(Outcome.Verdict.REFUSED));
    }

    @Test
    void aRetryNeedsOnlyOneResponseForBothCopies() {
        queue.submit(WRITE, FIRST);
        queue.timedOut();
        queue.submit(WRITE, FIRST);
        respond(0);

        assertThat(verdicts()).containsExactly(List.of(), List.of(Outcome.Verdict.ACCEPTED));
    }

    @Test
    void aResponseThatIsLongOverdueCountsAsLost() {
        queue.submit(WRITE, FIRST);
        queue.timedOut();
        now = now.plusSeconds(6);
        queue.submit(WRITE, SECOND);
        respond(0);

        assertThat(verdicts()).containsExactly(List.of(), List.of(Outcome.Verdict.ACCEPTED));
    }

    @Test
    void aStopWaitsItsTurnAndIsNotAnsweredByAWriteResponse() {
        queue.submit(WRITE, FIRST);
        queue.submit(STOP, SECOND);
        assertThat(sent).containsExactly(0);
        respond(0);

        assertThat(sent).containsExactly(0, 1);
        assertThat(queue.receive(new SbcapResponse(true, Cause.ACCEPTED, "", Set.of(), false)))
                .isFalse();
    }

    @Test
    void aLostAssociationConcludesEveryRequest() {
        queue.submit(WRITE, FIRST);
        queue.submit(STOP, FIRST);
        queue.abandon();

        assertThat(events)
                .containsExactly(new LinkEvent.Answered(WRITE, List.of()), new LinkEvent.Answered(STOP, List.of()));
    }
}
