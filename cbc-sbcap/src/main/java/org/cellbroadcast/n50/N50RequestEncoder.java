package org.cellbroadcast.n50;

import java.util.List;
import java.util.UUID;
import org.cellbroadcast.aper.MessageType;
import org.cellbroadcast.aper.Pdu;
import org.cellbroadcast.area.RadioNode;
import org.cellbroadcast.cbs.Content;
import org.cellbroadcast.cbs.MessageKey;
import org.cellbroadcast.cbs.WarningType;
import org.cellbroadcast.delivery.Request;
import org.cellbroadcast.ngap.Ngap;
import org.cellbroadcast.pws.Part;
import org.cellbroadcast.pws.Ran;
import org.cellbroadcast.pws.Splitter;

/**
 * Encodes the reconciler's requests as bodies of NonUeN2MessageTransfer (TS 29.518 5.2.2.4.1.3), each with an NGAP
 * Write-Replace Warning Request or PWS Cancel Request (TS 38.413 8.9).
 */
record N50RequestEncoder(N50Link.Settings settings, UUID nfId) {
    /** Octets reserved for the header and count of the Warning Area List, and for the message's longer length field. */
    private static final int LIST_OVERHEAD = 12;

    /** Splits the request's area so that each part fits in one NGAP PDU. */
    List<Part> split(Request request) {
        int fragmentHeaders = settings.maxPduBytes() / 4096;
        int room = settings.maxPduBytes()
                - withoutArea(request).build().encode().length()
                - LIST_OVERHEAD
                - fragmentHeaders;
        return new Splitter(room, Splitter.MAX_ITEMS).splitForNgRan(request, settings.ngEnbs());
    }

    /** Builds the body for one part. The AMF selects radio nodes by the JSON, and they select cells by the NGAP PDU. */
    Multipart body(Request request, Part part) {
        Pdu pdu =
                withoutArea(request).set(Ngap.WARNING_AREA, part.warningArea()).build();
        MessageKey key = request.key();
        Namf.N2InfoContainer container = new Namf.N2InfoContainer(
                Namf.PWS,
                new Namf.PwsInformation(
                        key.identifier().value(),
                        key.serial().value(),
                        Multipart.reference(pdu.header().procedureCode()),
                        null,
                        settings.indications() ? true : null,
                        settings.indications() ? nfId.toString() : null));
        RadioNode node = request instanceof Request.Write write ? write.restartedNode() : null;
        // The nodes are named either in a list, or by their radio and tracking areas, and never in both ways.
        return Multipart.of(
                new Namf.N2InformationTransferReqData(
                        node != null
                                ? null
                                : part.trackingAreas().stream()
                                        .map(area -> Namf.Tai.of(area, settings.nid()))
                                        .toList(),
                        node != null ? null : part.ran() == Ran.GNB ? "NR" : "E-UTRA",
                        node == null ? null : List.of(Namf.GlobalRanNodeId.of(node, settings.nid())),
                        container),
                pdu.encode());
    }

    private static MessageType.Builder withoutArea(Request request) {
        MessageKey key = request.key();
        if (request instanceof Request.Stop stop) {
            return Ngap.about(key, Ngap.CANCEL_REQUEST).set(Ngap.CANCEL_ALL, stop.all());
        }
        Request.Write write = (Request.Write) request;
        MessageType.Builder pdu = Ngap.about(key, Ngap.WRITE_REQUEST)
                .set(Ngap.REPETITION_PERIOD, write.repetitionSeconds())
                .set(Ngap.NUMBER_OF_BROADCASTS, write.numberOfBroadcasts())
                .set(
                        Ngap.WARNING_TYPE,
                        write.payload()
                                .warningType(key)
                                .map(WarningType::encode)
                                .orElse(null))
                .set(Ngap.CONCURRENT, write.concurrent())
                .set(Ngap.COORDINATES, write.payload().coordinates());
        Content content = write.payload().content();
        return content == null
                ? pdu
                : pdu.set(Ngap.DATA_CODING_SCHEME, content.coding()).set(Ngap.CONTENT, content.toCbData());
    }
}
