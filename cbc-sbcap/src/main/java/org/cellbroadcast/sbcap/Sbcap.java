package org.cellbroadcast.sbcap;

import static org.cellbroadcast.aper.Criticality.IGNORE;
import static org.cellbroadcast.aper.Criticality.REJECT;
import static org.cellbroadcast.aper.MessageType.mandatory;
import static org.cellbroadcast.aper.MessageType.optional;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.cellbroadcast.aper.Header;
import org.cellbroadcast.aper.Ie;
import org.cellbroadcast.aper.MessageType;
import org.cellbroadcast.aper.Pdu;
import org.cellbroadcast.aper.Protocol;
import org.cellbroadcast.cbs.MessageIdentifier;
import org.cellbroadcast.cbs.MessageKey;

/** The messages of SBc-AP (TS 29.168 4.4.4, Release 18). */
public final class Sbcap {
    public static final int PORT = 29_168;
    public static final int PAYLOAD_PROTOCOL = 24;

    /** The Message Identifier of the stops that check what kind of node a peer is. No message may have it. */
    public static final MessageIdentifier CHECK_IDENTIFIER = new MessageIdentifier(0xFFFF);

    private static final MessageType.Slot IDENTIFIER = mandatory(Ies.MESSAGE_IDENTIFIER, REJECT);
    private static final MessageType.Slot SERIAL = mandatory(Ies.SERIAL_NUMBER, REJECT);

    public static final MessageType WRITE_REQUEST = new MessageType(
            "Write-Replace-Warning-Request",
            new Header(Header.Kind.INITIATING, 0, REJECT),
            List.of(
                    IDENTIFIER,
                    SERIAL,
                    optional(Ies.TAIS, REJECT),
                    optional(Ies.WARNING_AREA, IGNORE),
                    mandatory(Ies.REPETITION_PERIOD, REJECT),
                    optional(Ies.EXTENDED_PERIOD, REJECT),
                    mandatory(Ies.NUMBER_OF_BROADCASTS, REJECT),
                    optional(Ies.WARNING_TYPE, IGNORE),
                    optional(Ies.SECURITY_INFORMATION, IGNORE),
                    optional(Ies.DATA_CODING_SCHEME, IGNORE),
                    optional(Ies.CONTENT, IGNORE),
                    optional(Ies.OMC_ID, IGNORE),
                    optional(Ies.CONCURRENT, REJECT),
                    optional(Ies.SEND_WRITE_INDICATION, IGNORE),
                    optional(Ies.ENB, IGNORE),
                    optional(Ies.COORDINATES, IGNORE)),
            List.of(
                    optional(Ies.TAIS_5GS, IGNORE),
                    optional(Ies.WARNING_AREA_5GS, IGNORE),
                    optional(Ies.RAN_NODE, IGNORE),
                    optional(Ies.RAT_SELECTOR, IGNORE),
                    optional(Ies.TEST_FLAG, REJECT)));
    public static final MessageType WRITE_RESPONSE = response("Write-Replace-Warning-Response", 0);

    public static final MessageType STOP_REQUEST = new MessageType(
            "Stop-Warning-Request",
            new Header(Header.Kind.INITIATING, 1, REJECT),
            List.of(
                    IDENTIFIER,
                    SERIAL,
                    optional(Ies.TAIS, REJECT),
                    optional(Ies.WARNING_AREA, IGNORE),
                    optional(Ies.OMC_ID, IGNORE),
                    optional(Ies.SEND_STOP_INDICATION, IGNORE),
                    optional(Ies.STOP_ALL, REJECT)),
            ignorable(Ies.TAIS_5GS, Ies.WARNING_AREA_5GS, Ies.RAT_SELECTOR));
    public static final MessageType STOP_RESPONSE = response("Stop-Warning-Response", 1);

    public static final MessageType ERROR_INDICATION =
            indication("Error-Indication", 2, ignorable(Ies.CAUSE, Ies.DIAGNOSTICS));
    public static final MessageType WRITE_INDICATION = indication(
            "Write-Replace-Warning-Indication",
            3,
            List.of(IDENTIFIER, SERIAL, optional(Ies.SCHEDULED_AREA, REJECT)),
            Ies.SCHEDULED_AREA_5GS,
            Ies.EMPTY_AREA,
            Ies.EMPTY_AREA_5GS);
    public static final MessageType STOP_INDICATION = indication(
            "Stop-Warning-Indication",
            4,
            List.of(IDENTIFIER, SERIAL, optional(Ies.CANCELLED_AREA, REJECT), optional(Ies.EMPTY_AREA, IGNORE)),
            Ies.CANCELLED_AREA_5GS,
            Ies.EMPTY_AREA_5GS);
    public static final MessageType RESTART_INDICATION = indication(
            "PWS-Restart-Indication",
            5,
            List.of(
                    mandatory(Ies.RESTARTED_CELLS, REJECT),
                    mandatory(Ies.ENB, REJECT),
                    mandatory(Ies.RESTARTED_TAIS, REJECT),
                    optional(Ies.RESTARTED_EAIS, REJECT)),
            Ies.RESTARTED_CELLS_NR,
            Ies.RESTARTED_TAIS_5GS,
            Ies.GNB);
    public static final MessageType FAILURE_INDICATION = indication(
            "PWS-Failure-Indication",
            6,
            List.of(mandatory(Ies.FAILED_CELLS, REJECT), mandatory(Ies.ENB, REJECT)),
            Ies.FAILED_CELLS_NR,
            Ies.GNB);

    public static final Protocol PROTOCOL = new Protocol(List.of(
            WRITE_REQUEST,
            WRITE_RESPONSE,
            STOP_REQUEST,
            STOP_RESPONSE,
            ERROR_INDICATION,
            WRITE_INDICATION,
            STOP_INDICATION,
            RESTART_INDICATION,
            FAILURE_INDICATION));

    private Sbcap() {}

    /** Starts a message that is about one MI and SN. */
    public static MessageType.Builder about(MessageKey key, MessageType type) {
        return type.builder().set(Ies.MESSAGE_IDENTIFIER, key.identifier()).set(Ies.SERIAL_NUMBER, key.serial());
    }

    public static Optional<MessageKey> keyOf(Pdu pdu) {
        return pdu.find(Ies.MESSAGE_IDENTIFIER)
                .flatMap(identifier -> pdu.find(Ies.SERIAL_NUMBER).map(serial -> new MessageKey(identifier, serial)));
    }

    /** There is no unsuccessful outcome: a refusal is a response whose cause is not 0. */
    private static MessageType response(String name, int procedure) {
        return new MessageType(
                name,
                new Header(Header.Kind.SUCCESSFUL, procedure, REJECT),
                List.of(
                        IDENTIFIER,
                        SERIAL,
                        mandatory(Ies.CAUSE, REJECT),
                        optional(Ies.DIAGNOSTICS, IGNORE),
                        optional(Ies.UNKNOWN_TAIS, IGNORE)),
                ignorable(Ies.UNKNOWN_TAIS_5GS));
    }

    private static MessageType indication(String name, int procedure, List<MessageType.Slot> ies, Ie<?>... extensions) {
        return new MessageType(name, new Header(Header.Kind.INITIATING, procedure, IGNORE), ies, ignorable(extensions));
    }

    private static List<MessageType.Slot> ignorable(Ie<?>... ies) {
        return Arrays.stream(ies).map(ie -> optional(ie, IGNORE)).toList();
    }
}
