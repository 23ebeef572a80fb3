package org.cellbroadcast.sbcap;

import static java.util.stream.Collectors.groupingBy;

import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cellbroadcast.aper.Ie;
import org.cellbroadcast.aper.Pdu;
import org.cellbroadcast.area.TargetSet;
import org.cellbroadcast.delivery.LinkEvent;

/** Reads an MME's indications as events. */
final class Indications {
    private Indications() {}

    /** Empty for a message that is no indication. */
    static Optional<LinkEvent> eventOf(Pdu pdu) {
        if (pdu.is(Sbcap.WRITE_INDICATION)) {
            TargetSet cells = TargetSet.ofKeys(entries(pdu, Ies.SCHEDULED_AREA)
                    .mapToLong(entry -> entry.cell().key()));
            return Optional.of(
                    new LinkEvent.Scheduled(Sbcap.keyOf(pdu).orElseThrow(), cells, pdu.list(Ies.EMPTY_AREA)));
        }
        if (pdu.is(Sbcap.STOP_INDICATION)) {
            Map<Integer, TargetSet> cells = entries(pdu, Ies.CANCELLED_AREA)
                    .collect(groupingBy(
                            AreaReport.Entry::broadcasts,
                            Collectors.mapping(
                                    AreaReport.Entry::cell,
                                    Collectors.collectingAndThen(Collectors.toList(), TargetSet::of))));
            return Optional.of(new LinkEvent.Cancelled(Sbcap.keyOf(pdu).orElseThrow(), cells));
        }
        if (pdu.is(Sbcap.RESTART_INDICATION)) {
            TargetSet areas =
                    TargetSet.of(pdu.get(Ies.RESTARTED_TAIS)).union(TargetSet.of(pdu.list(Ies.RESTARTED_EAIS)));
            return Optional.of(
                    new LinkEvent.CellsRestarted(pdu.get(Ies.ENB), TargetSet.of(pdu.get(Ies.RESTARTED_CELLS)), areas));
        }
        if (pdu.is(Sbcap.FAILURE_INDICATION)) {
            return Optional.of(new LinkEvent.CellsFailed(TargetSet.of(pdu.get(Ies.FAILED_CELLS))));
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

    private static Stream<AreaReport.Entry> entries(Pdu pdu, Ie<AreaReport> report) {
        return pdu.find(report).stream().flatMap(AreaReport::entries);
    }
}
