package org.cellbroadcast.ngap;

import static org.cellbroadcast.aper.Criticality.IGNORE;
import static org.cellbroadcast.aper.Criticality.REJECT;
import static org.cellbroadcast.aper.MessageType.mandatory;
import static org.cellbroadcast.aper.MessageType.optional;

import java.util.List;
import org.cellbroadcast.aper.Asn;
import org.cellbroadcast.aper.Diagnostics;
import org.cellbroadcast.aper.Header;
import org.cellbroadcast.aper.Ie;
import org.cellbroadcast.aper.MessageType;
import org.cellbroadcast.aper.Pdu;
import org.cellbroadcast.aper.Protocol;
import org.cellbroadcast.aper.Review;
import org.cellbroadcast.aper.Types;
import org.cellbroadcast.area.CellId;
import org.cellbroadcast.area.EmergencyArea;
import org.cellbroadcast.area.Target;
import org.cellbroadcast.area.TrackingArea;
import org.cellbroadcast.cbs.DataCodingScheme;
import org.cellbroadcast.cbs.MessageIdentifier;
import org.cellbroadcast.cbs.MessageKey;
import org.cellbroadcast.cbs.Octets;
import org.cellbroadcast.cbs.SerialNumber;
import org.cellbroadcast.pws.Elements;

/** The IEs and messages of NGAP's warning procedures (TS 38.413 9.2.8, Release 18). */
public final class Ngap {
    private static final Asn<Boolean> FLAG = Types.enumerated(true, List.of(true), List.of("true"));

    public static final Ie<CellReport> CANCELLED_AREA =
            new Ie<>(12, "BroadcastCancelledAreaList", CellReport.CANCELLED);
    public static final Ie<CellReport> COMPLETED_AREA =
            new Ie<>(13, "BroadcastCompletedAreaList", CellReport.COMPLETED);
    public static final Ie<Boolean> CANCEL_ALL = new Ie<>(14, "CancelAllWarningMessages", FLAG);
    public static final Ie<List<CellId>> RESTARTED_CELLS =
            new Ie<>(16, "CellIDListForRestart", NgapTypes.cellsOfNode("ListforRestart"));
    public static final Ie<Boolean> CONCURRENT = new Ie<>(17, "ConcurrentWarningMessageInd", FLAG);
    public static final Ie<Diagnostics> DIAGNOSTICS = new Ie<>(19, "CriticalityDiagnostics", Diagnostics.NGAP_TYPE);
    public static final Ie<DataCodingScheme> DATA_CODING_SCHEME =
            new Ie<>(20, "DataCodingScheme", Elements.DATA_CODING_SCHEME);
    public static final Ie<List<EmergencyArea>> RESTARTED_EAIS =
            new Ie<>(23, "EmergencyAreaIDListForRestart", Types.listOf(Elements.EAI, 1, 256));
    public static final Ie<GlobalNodeId> NODE = new Ie<>(27, "GlobalRANNodeID", GlobalNodeId.TYPE);
    public static final Ie<MessageIdentifier> MESSAGE_IDENTIFIER =
            new Ie<>(35, "MessageIdentifier", Elements.MESSAGE_IDENTIFIER);
    public static final Ie<Integer> NUMBER_OF_BROADCASTS =
            new Ie<>(47, "NumberOfBroadcastsRequested", Types.integer(0, 0xFFFF));
    public static final Ie<List<CellId>> FAILED_CELLS =
            new Ie<>(81, "PWSFailedCellIDList", NgapTypes.cellsOfNode("-PWSFailedList"));
    public static final Ie<Integer> REPETITION_PERIOD = new Ie<>(87, "RepetitionPeriod", Types.integer(0, 131_071));
    public static final Ie<SerialNumber> SERIAL_NUMBER = new Ie<>(95, "SerialNumber", Elements.SERIAL_NUMBER);
    public static final Ie<List<TrackingArea>> RESTARTED_TAIS =
            new Ie<>(104, "TAIListForRestart", Types.listOf(NgapTypes.TAI, 1, 2048));
    public static final Ie<List<Target>> WARNING_AREA = new Ie<>(122, "WarningAreaList", NgapTypes.WARNING_AREA);
    public static final Ie<Octets> CONTENT = new Ie<>(123, "WarningMessageContents", Types.octets(1, 9600));
    static final Ie<Octets> SECURITY_INFORMATION = new Ie<>(124, "WarningSecurityInfo", Types.octets(50, 50));
    public static final Ie<Integer> WARNING_TYPE = new Ie<>(125, "WarningType", Types.octetNumber(2));
    public static final Ie<Octets> COORDINATES = new Ie<>(141, "WarningAreaCoordinates", Types.octets(1, 1024));

    private static final MessageType.Slot IDENTIFIER = mandatory(MESSAGE_IDENTIFIER, REJECT);
    private static final MessageType.Slot SERIAL = mandatory(SERIAL_NUMBER, REJECT);

    public static final MessageType WRITE_REQUEST = message(
            "WriteReplaceWarningRequest",
            new Header(Header.Kind.INITIATING, 51, REJECT),
            IDENTIFIER,
            SERIAL,
            optional(WARNING_AREA, IGNORE),
            mandatory(REPETITION_PERIOD, REJECT),
            mandatory(NUMBER_OF_BROADCASTS, REJECT),
            optional(WARNING_TYPE, IGNORE),
            optional(SECURITY_INFORMATION, IGNORE),
            optional(DATA_CODING_SCHEME, IGNORE),
            optional(CONTENT, IGNORE),
            optional(CONCURRENT, REJECT),
            optional(COORDINATES, IGNORE));
    public static final MessageType WRITE_RESPONSE = message(
            "WriteReplaceWarningResponse",
            new Header(Header.Kind.SUCCESSFUL, 51, REJECT),
            IDENTIFIER,
            SERIAL,
            optional(COMPLETED_AREA, IGNORE),
            optional(DIAGNOSTICS, IGNORE));
    public static final MessageType CANCEL_REQUEST = message(
            "PWSCancelRequest",
            new Header(Header.Kind.INITIATING, 32, REJECT),
            IDENTIFIER,
            SERIAL,
            optional(WARNING_AREA, IGNORE),
            optional(CANCEL_ALL, REJECT));
    public static final MessageType CANCEL_RESPONSE = message(
            "PWSCancelResponse",
            new Header(Header.Kind.SUCCESSFUL, 32, REJECT),
            IDENTIFIER,
            SERIAL,
            optional(CANCELLED_AREA, IGNORE),
            optional(DIAGNOSTICS, IGNORE));
    public static final MessageType RESTART_INDICATION = message(
            "PWSRestartIndication",
            new Header(Header.Kind.INITIATING, 34, IGNORE),
            mandatory(RESTARTED_CELLS, REJECT),
            mandatory(NODE, REJECT),
            mandatory(RESTARTED_TAIS, REJECT),
            optional(RESTARTED_EAIS, REJECT));
    public static final MessageType FAILURE_INDICATION = message(
            "PWSFailureIndication",
            new Header(Header.Kind.INITIATING, 33, IGNORE),
            mandatory(FAILED_CELLS, REJECT),
            mandatory(NODE, REJECT));

    public static final Protocol PROTOCOL = new Protocol(List.of(
            WRITE_REQUEST, WRITE_RESPONSE, CANCEL_REQUEST, CANCEL_RESPONSE, RESTART_INDICATION, FAILURE_INDICATION));

    private Ngap() {}

    /** Starts a message that is about one MI and SN. */
    public static MessageType.Builder about(MessageKey key, MessageType type) {
        return type.builder().set(MESSAGE_IDENTIFIER, key.identifier()).set(SERIAL_NUMBER, key.serial());
    }

    /** Of a request or response that {@link #read} has returned. */
    public static MessageKey keyOf(Pdu pdu) {
        return new MessageKey(pdu.get(MESSAGE_IDENTIFIER), pdu.get(SERIAL_NUMBER));
    }

    /**
     * A PDU that may be acted on (TS 38.413 10.3).
     *
     * @throws IllegalArgumentException for any other
     */
    public static Pdu read(Octets octets) {
        Pdu pdu = PROTOCOL.decode(octets);
        MessageType type = pdu.type();
        if (type == null) {
            throw new IllegalArgumentException(
                    "NGAP procedure " + pdu.header().procedureCode() + " has no such warning message");
        }
        Review review = Review.of(pdu, type);
        if (review.rejects()) {
            throw new IllegalArgumentException(type.name() + ": "
                    + (review.falselyConstructed()
                            ? "IEs repeated or out of order"
                            : Diagnostics.of(pdu.header(), review.items())));
        }
        return pdu;
    }

    private static MessageType message(String name, Header header, MessageType.Slot... ies) {
        return new MessageType(name, header, List.of(ies), List.of());
    }
}
