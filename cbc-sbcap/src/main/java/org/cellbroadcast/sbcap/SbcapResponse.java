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
 * An MME's answer to one PDU.
 *
 * @param garbled whether it had to be rejected, so that what the MME did is unknown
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

    /** Several acceptances as one. Which part each was for does not matter, since unknown areas name themselves. */
    static SbcapResponse joined(List<SbcapResponse> acceptances) {
        SbcapResponse first = acceptances.get(0);
        Set<TrackingArea> unknown =
                acceptances.stream().flatMap(it -> it.unknownAreas.stream()).collect(toSet());
        return new SbcapResponse(first.toWrite, first.cause, first.reason, unknown, false);
    }

    boolean accepts() {
        return cause.equals(Cause.ACCEPTED);
    }

    /** With {@code sentBefore}, an earlier copy of the part may have been carried out. */
    List<Outcome> outcomes(Part part, boolean sentBefore) {
        TargetSet all = part.targets();
        if (!accepts()) {
            // After our own repeat, "already used" says nothing about these cells.
            Outcome.Verdict verdict = sentBefore && cause.verdict() == Outcome.Verdict.DUPLICATE
                    ? Outcome.Verdict.REFUSED
                    : cause.verdict();
            return List.of(new Outcome(all, verdict, reason, sentBefore || faulty));
        }
        return part.acceptedExcept(unknownAreas, Cause.TRACKING_AREA_NOT_VALID.toString());
    }
}
