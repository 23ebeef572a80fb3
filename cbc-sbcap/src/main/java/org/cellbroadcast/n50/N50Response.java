package org.cellbroadcast.n50;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toSet;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.cellbroadcast.area.TargetSet;
import org.cellbroadcast.area.TrackingArea;
import org.cellbroadcast.cbs.MessageKey;
import org.cellbroadcast.delivery.Outcome;
import org.cellbroadcast.http2.HttpMessage;
import org.cellbroadcast.pws.Part;
import org.cellbroadcast.sbcap.Cause;

/**
 * An AMF's response to one NonUeN2MessageTransfer.
 *
 * @param unrequestedAreas the TAIs in its {@code unknownTaiList} that the transfer did not name
 * @param subscriptionMissing whether the AMF has no subscription for the radio nodes' responses
 *     ({@code n2PwsSubMissInd})
 */
record N50Response(List<Outcome> outcomes, TargetSet unrequestedAreas, boolean subscriptionMissing) {
    /** With these HTTP statuses the request itself is at fault, so another AMF or another try would do no better. */
    private static final Set<Integer> FINAL = Set.of(400, 411, 413, 415);

    /** With these HTTP statuses the AMF or a proxy may have failed after it passed the request on. */
    private static final Set<Integer> DOUBTFUL = Set.of(500, 502, 504);

    static N50Response of(HttpMessage answer, MessageKey key, Part part) {
        if (answer.status() / 100 != 2) {
            return refusal(answer, part);
        }
        try {
            Namf.N2InformationTransferRspData body = Namf.read(answer.body(), Namf.N2InformationTransferRspData.class);
            Namf.required(body.result(), "result");
            Namf.PwsResponseData data =
                    requireNonNullElse(body.pwsRspData(), new Namf.PwsResponseData(null, null, null, null, null));
            int identifier = key.identifier().value();
            int serial = key.serial().value();
            if (requireNonNullElse(data.messageIdentifier(), identifier) != identifier
                    || requireNonNullElse(data.serialNumber(), serial) != serial) {
                throw new IllegalArgumentException("it names another message");
            }
            Set<TrackingArea> unknown = Stream.ofNullable(data.unknownTaiList())
                    .flatMap(List::stream)
                    .map(Namf.Tai::area)
                    .collect(toSet());
            return new N50Response(
                    part.acceptedExcept(unknown, Cause.TRACKING_AREA_NOT_VALID.toString()),
                    unknown.isEmpty()
                            ? TargetSet.EMPTY
                            : TargetSet.of(unknown).minus(TargetSet.of(part.trackingAreas())),
                    Boolean.TRUE.equals(data.n2PwsSubMissInd()));
        } catch (IllegalArgumentException e) {
            return refused(
                    part,
                    Outcome.Verdict.BUSY,
                    "faulty-response: " + Namf.sanitize(String.valueOf(e.getMessage())),
                    true);
        }
    }

    static N50Response refused(Part part, Outcome.Verdict verdict, String cause, boolean perhapsDone) {
        return new N50Response(
                List.of(new Outcome(part.targets(), verdict, cause, perhapsDone)), TargetSet.EMPTY, false);
    }

    /**
     * Describes an error by its HTTP status and its cause. The body may be an N2InformationTransferError, plain
     * ProblemDetails, or neither.
     */
    static String describe(HttpMessage answer) {
        return describe(answer, UnaryOperator.identity());
    }

    /** @param redaction takes secrets out of the AMF's words, before these are cut short in the middle of one */
    static String describe(HttpMessage answer, UnaryOperator<String> redaction) {
        Optional<Namf.ProblemDetails> problem = body(answer, Namf.N2InformationTransferError.class)
                .map(Namf.N2InformationTransferError::error)
                .or(() -> body(answer, Namf.ProblemDetails.class));
        String words = problem.stream()
                .flatMap(it -> Stream.concat(Stream.ofNullable(it.cause()), Stream.ofNullable(it.detail())))
                .collect(joining(": "));
        return "http-" + answer.status() + (words.isEmpty() ? "" : ": " + Namf.sanitize(redaction.apply(words)));
    }

    private static N50Response refusal(HttpMessage answer, Part part) {
        int status = answer.status();
        Optional<Cause> cause = body(answer, Namf.N2InformationTransferError.class)
                .map(Namf.N2InformationTransferError::pwsErrorInfo)
                .map(Namf.PwsErrorData::namfCause)
                .filter(value -> value > 0 && value <= 255)
                .map(Cause::new);
        Outcome.Verdict verdict = status == 429 || status >= 500
                ? Outcome.Verdict.BUSY
                : cause.map(Cause::verdict)
                        .orElse(FINAL.contains(status) ? Outcome.Verdict.REFUSED : Outcome.Verdict.BUSY);
        return refused(
                part,
                verdict,
                cause.map(known -> known + ": " + describe(answer)).orElseGet(() -> describe(answer)),
                DOUBTFUL.contains(status));
    }

    static <T> Optional<T> body(HttpMessage answer, Class<T> type) {
        try {
            return Optional.of(Namf.read(answer.body(), type));
        } catch (IllegalArgumentException e) {
            return Optional.empty();
        }
    }
}
