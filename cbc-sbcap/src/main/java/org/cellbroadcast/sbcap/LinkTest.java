package org.cellbroadcast.sbcap;

import java.nio.charset.StandardCharsets;
import java.util.Collection;
import java.util.HashSet;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.cellbroadcast.area.Footprint;
import org.cellbroadcast.area.RadioNode;
import org.cellbroadcast.area.Target;
import org.cellbroadcast.area.TargetSet;
import org.cellbroadcast.area.Technology;
import org.cellbroadcast.cbs.Content;
import org.cellbroadcast.cbs.DataCodingScheme;
import org.cellbroadcast.cbs.MessageIdentifier;
import org.cellbroadcast.cbs.MessageKey;
import org.cellbroadcast.cbs.Octets;
import org.cellbroadcast.cbs.Payload;
import org.cellbroadcast.cbs.SerialNumber;
import org.cellbroadcast.delivery.LinkEvent;
import org.cellbroadcast.delivery.Request;
import org.cellbroadcast.delivery.Status;
import org.jspecify.annotations.Nullable;

/**
 * A write with the Test Flag, which NG-RAN answers as usual and does not broadcast (TS 29.168 4.3.4.3.15). Neither
 * TS 29.518 nor NGAP of Release 17 can carry the flag, so the test may go on air, and is kept to one cell or tracking
 * area. It gathers the answer and the reports, which the reconciler never sees.
 */
public final class LinkTest {
    /** The identifier for operator-defined use, in case a node ignores the Test Flag and broadcasts the message. */
    private static final MessageIdentifier IDENTIFIER = new MessageIdentifier(4382);

    /** Sequence number 0 marks a test, because the reconciler numbers its requests from 1. */
    private static final Request.Ticket TICKET = new Request.Ticket(0, new UUID(0, 0), "", "link test", 0);

    private static final Payload TEXT = new Payload(
            Content.ofData(new DataCodingScheme(0x48), Octets.of("Test".getBytes(StandardCharsets.UTF_16BE))), null);

    /**
     * The result of a test.
     *
     * @param cause why the request was not accepted
     * @param cells how many cells the radio nodes would have broadcast it in
     * @param emptyNodes how many radio nodes would have broadcast it nowhere
     */
    public record Result(boolean accepted, @Nullable String cause, int cells, int emptyNodes) {}

    final Request.Write request;
    final CompletableFuture<Result> result = new CompletableFuture<>();
    private final Set<RadioNode> emptyNodes = new HashSet<>();
    private TargetSet cells = TargetSet.EMPTY;
    private @Nullable String cause = Status.NO_ANSWER;

    /** Takes a Serial Number that none of the given messages has. */
    LinkTest(Collection<MessageKey> taken, Footprint place) {
        MessageKey key = IntStream.rangeClosed(0, 0xFFFF)
                .mapToObj(i -> new MessageKey(IDENTIFIER, new SerialNumber(0xFFFF - i)))
                .filter(it -> !taken.contains(it))
                .findFirst()
                .orElseThrow();
        request = new Request.Write(TICKET, key, place, TEXT, 0, 1, null);
    }

    /** Throws {@link IllegalArgumentException} unless the place is one cell or one tracking area of LTE or NR. */
    static void checkPlace(Footprint place) {
        if (place.size() != 1
                || place.targets().hasWholeNetwork()
                || Target.isEmergencyArea(place.targets().keyAt(0))
                || place.targets().technologies().stream().anyMatch(Technology::keepsMessages)) {
            throw new IllegalArgumentException("a link test goes to one LTE or NR cell or tracking area");
        }
    }

    static boolean isOne(Request request) {
        return request.ticket().equals(TICKET);
    }

    /** Consumes an event if it is about a test, and returns whether it was. */
    boolean take(LinkEvent event) {
        if (event instanceof LinkEvent.Answered answer && isOne(answer.request())) {
            answer.outcomes().forEach(outcome -> cause = outcome.cause());
            return true;
        }
        if (!result.isDone()
                && event instanceof LinkEvent.Scheduled report
                && report.key().equals(request.key())) {
            cells = cells.union(report.cells());
            emptyNodes.addAll(report.emptyNodes());
            return true;
        }
        return false;
    }

    void finish() {
        result.complete(new Result(cause == null, cause, cells.size(), emptyNodes.size()));
    }
}
