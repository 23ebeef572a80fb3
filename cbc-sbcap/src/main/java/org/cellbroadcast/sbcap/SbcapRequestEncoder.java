package org.cellbroadcast.sbcap;

import java.util.List;
import org.cellbroadcast.aper.MessageType;
import org.cellbroadcast.cbs.Content;
import org.cellbroadcast.cbs.MessageKey;
import org.cellbroadcast.cbs.Octets;
import org.cellbroadcast.cbs.WarningType;
import org.cellbroadcast.delivery.Request;
import org.cellbroadcast.pws.Part;
import org.cellbroadcast.pws.Ran;
import org.cellbroadcast.pws.Splitter;
import org.jspecify.annotations.Nullable;

/**
 * Encodes the reconciler's requests as Write-Replace Warning Requests (TS 29.168 4.3.4.2.1) and Stop Warning Requests,
 * for an MME or a PWS-IWF.
 */
record SbcapRequestEncoder(
        boolean indications,
        int maxPduBytes,
        SbcapLink.Node node,
        @Nullable Octets omcId) {
    /**
     * The longest Repetition Period to send. An MME lowers 4096 to it; longer ones use the Extended Repetition Period.
     */
    private static final int MAX_PERIOD = 4095;

    /** Octets reserved for the headers and counts of the area IEs, and for the message's longer length field. */
    private static final int LIST_OVERHEAD = 20;

    private static final int EXTENSIONS_OVERHEAD = 10;

    /** Octets reserved for the IE that {@link NodeCheck#guard} may add. */
    private static final int GUARD_OVERHEAD = 14;

    /** Keeps a part within the 2,048 entries of the List of 5GS TAIs, even if each tracking area has one cell. */
    private static final int MAX_ROOM_5GS = 2048 * 14;

    /** Splits the request's area so that each part fits in one PDU. */
    List<Part> split(Request request) {
        int rest = withoutArea(request).build().encode().length();
        int fragmentHeaders = maxPduBytes / 4096;
        int room = maxPduBytes - rest - LIST_OVERHEAD - fragmentHeaders;
        return node == SbcapLink.Node.MME
                ? new Splitter(room, Splitter.MAX_ITEMS).split(request.area(), Ran.ENB)
                : new Splitter(Math.min(MAX_ROOM_5GS, room - EXTENSIONS_OVERHEAD - GUARD_OVERHEAD), 1)
                        .splitForNgRan(request, node == SbcapLink.Node.IWF_WITH_NG_ENBS);
    }

    MessageType.Builder pdu(Request request, Part part) {
        return part.ran() == Ran.ENB
                ? withoutArea(request).set(Ies.TAIS, part.trackingAreas()).set(Ies.WARNING_AREA, part.warningArea())
                : withoutArea(request)
                        .set(Ies.TAIS_5GS, part.trackingAreas())
                        .set(Ies.WARNING_AREA_5GS, part.warningArea())
                        .set(Ies.RAT_SELECTOR, part.ran() == Ran.GNB);
    }

    MessageType.Builder about(MessageKey key, MessageType request) {
        return Sbcap.about(key, request).set(Ies.OMC_ID, omcId);
    }

    private MessageType.Builder withoutArea(Request request) {
        MessageKey key = request.key();
        if (request instanceof Request.Stop stop) {
            return about(key, Sbcap.STOP_REQUEST)
                    .set(Ies.SEND_STOP_INDICATION, indications)
                    .set(Ies.STOP_ALL, stop.all());
        }
        Request.Write write = (Request.Write) request;
        int period = write.repetitionSeconds();
        MessageType.Builder pdu = about(key, Sbcap.WRITE_REQUEST)
                .set(Ies.REPETITION_PERIOD, Math.min(period, MAX_PERIOD))
                .set(Ies.EXTENDED_PERIOD, period > MAX_PERIOD ? period : null)
                .set(Ies.NUMBER_OF_BROADCASTS, write.numberOfBroadcasts())
                .set(
                        Ies.WARNING_TYPE,
                        write.payload()
                                .warningType(key)
                                .map(WarningType::encode)
                                .orElse(null))
                .set(Ies.CONCURRENT, write.concurrent())
                .set(Ies.SEND_WRITE_INDICATION, indications)
                .set(node == SbcapLink.Node.MME ? Ies.ENB : Ies.RAN_NODE, write.restartedNode())
                .set(Ies.COORDINATES, write.payload().coordinates());
        Content content = write.payload().content();
        return content == null
                ? pdu
                : pdu.set(Ies.DATA_CODING_SCHEME, content.coding()).set(Ies.CONTENT, content.toCbData());
    }
}
