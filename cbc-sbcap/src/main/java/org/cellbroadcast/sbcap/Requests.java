package org.cellbroadcast.sbcap;

import java.util.List;
import org.cellbroadcast.aper.MessageType;
import org.cellbroadcast.aper.Pdu;
import org.cellbroadcast.cbs.Content;
import org.cellbroadcast.cbs.MessageKey;
import org.cellbroadcast.cbs.WarningType;
import org.cellbroadcast.delivery.Request;

/** Writes the reconciler's requests as PDUs. */
record Requests(boolean indications, int maxPduBytes) {
    /** An MME lowers 4096 to this, and a longer period has an IE of its own. */
    private static final int MAX_PERIOD = 4095;
    /** The headers and counts of the two area IEs, and the longer length of the message. */
    private static final int LIST_OVERHEAD = 20;

    List<Part> split(Request request) {
        int rest = withoutArea(request).build().encode().length();
        int fragmentHeaders = maxPduBytes / 4096;
        return Part.split(request.area(), maxPduBytes - rest - LIST_OVERHEAD - fragmentHeaders);
    }

    Pdu pdu(Request request, Part part) {
        return withoutArea(request)
                .set(Ies.TAIS, part.trackingAreas())
                .set(Ies.WARNING_AREA, part.warningArea())
                .build();
    }

    private MessageType.Builder withoutArea(Request request) {
        MessageKey key = request.key();
        if (request instanceof Request.Stop stop) {
            return Sbcap.about(key, Sbcap.STOP_REQUEST)
                    .set(Ies.SEND_STOP_INDICATION, indications)
                    .set(Ies.STOP_ALL, stop.all());
        }
        Request.Write write = (Request.Write) request;
        int period = write.repetitionSeconds();
        MessageType.Builder pdu = Sbcap.about(key, Sbcap.WRITE_REQUEST)
                .set(Ies.REPETITION_PERIOD, Math.min(period, MAX_PERIOD))
                .set(Ies.EXTENDED_PERIOD, period > MAX_PERIOD ? period : null)
                .set(Ies.NUMBER_OF_BROADCASTS, write.numberOfBroadcasts())
                .set(
                        Ies.WARNING_TYPE,
                        WarningType.of(key).map(WarningType::encode).orElse(null))
                .set(Ies.CONCURRENT, !key.identifier().isEtws())
                .set(Ies.SEND_WRITE_INDICATION, indications)
                .set(Ies.ENB, write.restartedNode())
                .set(Ies.COORDINATES, write.payload().coordinates());
        Content content = write.payload().content();
        return content == null
                ? pdu
                : pdu.set(Ies.DATA_CODING_SCHEME, content.coding()).set(Ies.CONTENT, content.toCbData());
    }
}
