package org.cellbroadcast.sbcap;

import static java.util.stream.Collectors.toSet;

import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.cellbroadcast.aper.Pdu;
import org.cellbroadcast.area.TargetSet;
import org.cellbroadcast.area.TrackingArea;
import org.cellbroadcast.delivery.Outcome;
import org.cellbroadcast.pws.Part;

/**
 * A Write-Replace Warning Response or a Stop Warning Response.
 *
 * @param toWrite whether it answers a Write-Replace Warning Request
 * @param unknownAreas the TAIs of its Unknown Tracking Area List
 * @param faulty whether the response itself had to be rejected, so that what the MME did is unknown
 */
record SbcapResponse(boolean toWrite, Cause cause, String reason, Set<TrackingArea> unknownAreas, boolean faulty) {

    static boolean isResponse(Pdu pdu) {
        return pdu.is(Sbcap.WRITE_RESPONSE) || pdu.is(Sbcap.STOP_RESPONSE);
    }

    static SbcapResponse of(Pdu pdu) {
        Cause cause = pdu.get(Ies.CAUSE);
        String reason = cause
                + pdu.find(Ies.DIAGNOSTICS)
                        .map(diagnostics -> ": " + diagnostics)
                        .orElse("");
        Set<TrackingArea> unknown = Stream.of(Ies.UNKNOWN_TAIS, Ies.UNKNOWN_TAIS_5GS)
                .flatMap(ie -> pdu.list(ie).stream())
                .collect(toSet());
        return new SbcapResponse(pdu.is(Sbcap.WRITE_RESPONSE), cause, reason, unknown, false);
    }

    static SbcapResponse faulty(Pdu pdu, Reception.Fault fault) {
        return new SbcapResponse(
                pdu.is(Sbcap.WRITE_RESPONSE), fault.cause(), "faulty-response: " + fault.cause(), Set.of(), true);
    }

    /** Joins several acceptances. Which part each answered does not matter, since each lists its unknown TAIs. */
    static SbcapResponse joined(List<SbcapResponse> acceptances) {
        SbcapResponse first = acceptances.get(0);
        Set<TrackingArea> unknown =
                acceptances.stream().flatMap(it -> it.unknownAreas.stream()).collect(toSet());
        return new SbcapResponse(first.toWrite, first.cause, first.reason, unknown, false);
    }

    boolean accepts() {
        return cause.equals(Cause.ACCEPTED);
    }

    /** Returns the outcomes for a part. With {@code sentBefore}, an earlier copy of it may have been carried out. */
    List<Outcome> outcomes(Part part, boolean sentBefore) {
        TargetSet all = part.targets();
        if (!accepts()) {
            // After our own repeat, "message reference already used" may be about another part, not these cells.
            Outcome.Verdict verdict = sentBefore && cause.verdict() == Outcome.Verdict.DUPLICATE
                    ? Outcome.Verdict.REFUSED
                    : cause.verdict();
            return List.of(new Outcome(all, verdict, reason, sentBefore || faulty));
        }
        return part.acceptedExcept(unknownAreas, Cause.TRACKING_AREA_NOT_VALID.toString());
    }
}
