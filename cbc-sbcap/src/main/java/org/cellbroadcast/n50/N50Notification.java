package org.cellbroadcast.n50;

import java.util.List;
import java.util.stream.Stream;
import org.cellbroadcast.aper.Ie;
import org.cellbroadcast.aper.Pdu;
import org.cellbroadcast.aper.Salvage;
import org.cellbroadcast.area.CellId;
import org.cellbroadcast.area.RadioNode;
import org.cellbroadcast.area.TargetSet;
import org.cellbroadcast.area.Technology;
import org.cellbroadcast.cbs.Octets;
import org.cellbroadcast.delivery.LinkEvent;
import org.cellbroadcast.http2.HttpMessage;
import org.cellbroadcast.ngap.CellReport;
import org.cellbroadcast.ngap.GlobalNodeId;
import org.cellbroadcast.ngap.Ngap;
import org.cellbroadcast.pws.Ran;
import org.jspecify.annotations.Nullable;

/**
 * A NonUeN2InfoNotify (TS 29.518 5.2.2.4.4), with its NGAP PDU translated into a link event: a Write-Replace Warning
 * Response, a PWS Cancel Response, a PWS Restart Indication or a PWS Failure Indication.
 *
 * @param faults what was wrong with a PDU that is acted on all the same
 */
record N50Notification(@Nullable String subscriptionId, LinkEvent event, List<String> faults) {
    /** Decodes a notification, and throws {@link IllegalArgumentException} if it must not be acted on. */
    static N50Notification of(HttpMessage request) {
        Multipart body = Multipart.read(request);
        Namf.N2InformationNotification json = Namf.read(body.json(), Namf.N2InformationNotification.class);
        Namf.PwsInformation information = Namf.required(
                Namf.required(json.n2InfoContainer(), "n2InfoContainer").pwsInfo(), "pwsInfo");
        Octets octets = body.pdu(information);
        Salvage salvage = Salvage.of(
                        Ngap.PROTOCOL, octets, (pdu, ie) -> ie.equals(Ngap.NODE) || ie.equals(Ngap.DIAGNOSTICS))
                .orElseGet(() -> new Salvage(Ngap.read(octets), List.of(), List.of()));
        return new N50Notification(
                json.n2NotifySubscriptionId(), eventOf(salvage.pdu(), information, json.ranNodeId()), salvage.faults());
    }

    /** Whether a notification that cannot be read may have told of a restart or failure, as far as its JSON shows. */
    static boolean mayBeRestartOrFailure(HttpMessage request) {
        try {
            Namf.N2InfoContainer container = Namf.read(
                            Multipart.read(request).json(), Namf.N2InformationNotification.class)
                    .n2InfoContainer();
            return container == null || !Namf.PWS_BCAL.equals(container.n2InformationClass());
        } catch (IllegalArgumentException e) {
            return true;
        }
    }

    private static LinkEvent eventOf(Pdu pdu, Namf.PwsInformation information, Namf.@Nullable GlobalRanNodeId sender) {
        if (pdu.is(Ngap.WRITE_RESPONSE)) {
            TargetSet cells = TargetSet.of(entries(pdu, Ngap.COMPLETED_AREA)
                    .map(CellReport.Entry::cell)
                    .toList());
            return new LinkEvent.Scheduled(
                    Ngap.keyOf(pdu), cells, emptyNodes(information, pdu, Ngap.COMPLETED_AREA, sender));
        }
        if (pdu.is(Ngap.CANCEL_RESPONSE)) {
            return LinkEvent.Cancelled.of(
                            Ngap.keyOf(pdu),
                            entries(pdu, Ngap.CANCELLED_AREA),
                            CellReport.Entry::cell,
                            CellReport.Entry::broadcasts)
                    .withEmptyNodes(emptyNodes(information, pdu, Ngap.CANCELLED_AREA, sender));
        }
        if (pdu.is(Ngap.RESTART_INDICATION)) {
            List<CellId> cells = pdu.get(Ngap.RESTARTED_CELLS);
            Technology technology = cells.get(0).technology();
            return new LinkEvent.CellsRestarted(
                    pdu.find(Ngap.NODE)
                            .flatMap(GlobalNodeId::radioNode)
                            .filter(node -> node.technology() == technology)
                            .orElse(null),
                    TargetSet.of(cells),
                    TargetSet.of(Ran.ngRanOf(technology).inInventory(pdu.get(Ngap.RESTARTED_TAIS)))
                            .union(TargetSet.of(pdu.list(Ngap.RESTARTED_EAIS))));
        }
        if (pdu.is(Ngap.FAILURE_INDICATION)) {
            return new LinkEvent.CellsFailed(TargetSet.of(pdu.get(Ngap.FAILED_CELLS)));
        }
        throw new IllegalArgumentException("a request is no notification");
    }

    /**
     * Returns the nodes that responded without the list of cells (TS 29.518 5.2.2.4.4.3). An NGAP response does not
     * name its node, and before Release 16 added bcEmptyAreaList only the notification's ranNodeId could.
     */
    private static List<RadioNode> emptyNodes(
            Namf.PwsInformation information, Pdu pdu, Ie<CellReport> report, Namf.@Nullable GlobalRanNodeId sender) {
        boolean noList = pdu.ies().stream().noneMatch(field -> field.id() == report.id());
        return Stream.concat(
                        Stream.ofNullable(information.bcEmptyAreaList()).flatMap(List::stream),
                        Stream.ofNullable(noList ? sender : null))
                .flatMap(id -> id.node().stream())
                .distinct()
                .toList();
    }

    private static Stream<CellReport.Entry> entries(Pdu pdu, Ie<CellReport> report) {
        return pdu.all(report).stream().flatMap(CellReport::entries);
    }
}
