package org.cellbroadcast.sbcap;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.cellbroadcast.aper.Diagnostics;
import org.cellbroadcast.aper.Ie;
import org.cellbroadcast.aper.Pdu;
import org.cellbroadcast.area.RadioNode;
import org.cellbroadcast.area.TargetSet;
import org.cellbroadcast.area.TrackingArea;
import org.cellbroadcast.delivery.LinkEvent;
import org.cellbroadcast.pws.Ran;

/**
 * Translates the indications of an MME or PWS-IWF into link events: Write-Replace Warning, Stop Warning, PWS Restart,
 * PWS Failure and Error Indication.
 */
final class SbcapIndications {
    private static final List<Ie<?>> RESTARTED_AREAS =
            List.of(Ies.RESTARTED_TAIS, Ies.RESTARTED_TAIS_5GS, Ies.RESTARTED_EAIS);
    private static final List<Ie<?>> DETAILS =
            List.of(Ies.DIAGNOSTICS, Ies.ENB, Ies.GNB, Ies.EMPTY_AREA, Ies.EMPTY_AREA_5GS);

    private SbcapIndications() {}

    /** Whether a report or response means something without this IE. Beside NR cells, the LTE list is a dummy. */
    static boolean canDoWithout(Pdu pdu, Ie<?> ie) {
        return DETAILS.contains(ie)
                || RESTARTED_AREAS.contains(ie)
                || (ie.equals(Ies.RESTARTED_CELLS) && pdu.has(Ies.RESTARTED_CELLS_NR))
                || (ie.equals(Ies.FAILED_CELLS) && pdu.has(Ies.FAILED_CELLS_NR));
    }

    /** Whether this is a PWS Restart or Failure Indication of which some cells or areas could not be read. */
    static boolean hidesOutage(Reception reception) {
        Pdu pdu = reception.usable().orElse(null);
        if (pdu == null) {
            return Optional.ofNullable(reception.fault())
                    .map(Reception.Fault::diagnostics)
                    .flatMap(Diagnostics::procedureCode)
                    .filter(code -> code == Sbcap.RESTART_INDICATION.header().procedureCode()
                            || code == Sbcap.FAILURE_INDICATION.header().procedureCode())
                    .isPresent();
        }
        if (!pdu.is(Sbcap.RESTART_INDICATION)) {
            return pdu.is(Sbcap.FAILURE_INDICATION) && pdu.garbles(Ies.FAILED_CELLS_NR);
        }
        Ie<?> areas = pdu.has(Ies.RESTARTED_CELLS_NR) || pdu.has(Ies.RESTARTED_TAIS_5GS)
                ? Ies.RESTARTED_TAIS_5GS
                : Ies.RESTARTED_TAIS;
        return !pdu.has(areas)
                || Stream.of(areas, Ies.RESTARTED_TAIS_5GS, Ies.RESTARTED_CELLS_NR, Ies.RESTARTED_EAIS)
                        .anyMatch(pdu::garbles);
    }

    /** Returns the event for an indication, or nothing for any other message. */
    static Optional<LinkEvent> eventOf(Pdu pdu) {
        if (pdu.is(Sbcap.WRITE_INDICATION)) {
            TargetSet cells = TargetSet.ofKeys(entries(pdu, Ies.SCHEDULED_AREA, Ies.SCHEDULED_AREA_5GS)
                    .mapToLong(entry -> entry.cell().key()));
            return Optional.of(new LinkEvent.Scheduled(Sbcap.keyOf(pdu).orElseThrow(), cells, emptyNodes(pdu)));
        }
        if (pdu.is(Sbcap.STOP_INDICATION)) {
            return Optional.of(LinkEvent.Cancelled.of(
                            Sbcap.keyOf(pdu).orElseThrow(),
                            entries(pdu, Ies.CANCELLED_AREA, Ies.CANCELLED_AREA_5GS),
                            AreaReport.Entry::cell,
                            AreaReport.Entry::broadcasts)
                    .withEmptyNodes(emptyNodes(pdu)));
        }
        if (pdu.is(Sbcap.RESTART_INDICATION)) {
            return Optional.of(restart(pdu));
        }
        if (pdu.is(Sbcap.FAILURE_INDICATION)) {
            return Optional.of(new LinkEvent.CellsFailed(
                    TargetSet.of(pdu.find(Ies.FAILED_CELLS_NR).orElseGet(() -> pdu.get(Ies.FAILED_CELLS)))));
        }
        if (pdu.is(Sbcap.ERROR_INDICATION)) {
            String cause = pdu.find(Ies.CAUSE).map(Cause::toString).orElse("no cause given");
            String about = pdu.find(Ies.DIAGNOSTICS)
                    .map(diagnostics -> ": " + diagnostics)
                    .orElse("");
            return Optional.of(new LinkEvent.Trouble(null, "error-indication", cause + about));
        }
        return Optional.empty();
    }

    /** Where a PWS-IWF gives a 5GS IE, the mandatory LTE one holds zeros (TS 29.168 4.3.4.2.7). */
    private static LinkEvent restart(Pdu pdu) {
        boolean nr = pdu.has(Ies.RESTARTED_CELLS_NR);
        List<TrackingArea> areas = pdu.find(Ies.RESTARTED_TAIS_5GS)
                .map((nr ? Ran.GNB : Ran.NG_ENB)::inInventory)
                .orElseGet(() -> nr ? List.of() : pdu.list(Ies.RESTARTED_TAIS));
        return new LinkEvent.CellsRestarted(
                pdu.find(nr ? Ies.GNB : Ies.ENB).orElse(null),
                TargetSet.of(pdu.get(nr ? Ies.RESTARTED_CELLS_NR : Ies.RESTARTED_CELLS)),
                TargetSet.of(areas).union(TargetSet.of(pdu.list(Ies.RESTARTED_EAIS))));
    }

    private static List<RadioNode> emptyNodes(Pdu pdu) {
        return Stream.concat(pdu.list(Ies.EMPTY_AREA).stream(), pdu.list(Ies.EMPTY_AREA_5GS).stream())
                .toList();
    }

    private static Stream<AreaReport.Entry> entries(Pdu pdu, Ie<AreaReport> lte, Ie<AreaReport> fiveG) {
        return Stream.concat(pdu.all(lte).stream(), pdu.all(fiveG).stream()).flatMap(AreaReport::entries);
    }
}
