package org.cellbroadcast.sabp;

import static org.cellbroadcast.aper.Criticality.IGNORE;
import static org.cellbroadcast.aper.Criticality.REJECT;
import static org.cellbroadcast.aper.MessageType.mandatory;
import static org.cellbroadcast.aper.MessageType.optional;

import io.netty.channel.ChannelHandler;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.cellbroadcast.aper.Header;
import org.cellbroadcast.aper.Ie;
import org.cellbroadcast.aper.MessageType;
import org.cellbroadcast.aper.Protocol;
import org.cellbroadcast.controller.Call;
import org.cellbroadcast.transport.Framing;

/** The messages of SABP (TS 25.419 9.3.3). */
public final class SabpMessages {
    /** A class 1 procedure: a request that is answered by a Complete or a Failure message. */
    public record Procedure(Call.Procedure kind, MessageType request, MessageType complete, MessageType failure) {}

    private static final MessageType.Slot IDENTIFIER = mandatory(SabpIes.MESSAGE_IDENTIFIER, REJECT);
    private static final MessageType.Slot NEW = mandatory(SabpIes.NEW_SERIAL, REJECT);
    private static final MessageType.Slot OLD = mandatory(SabpIes.OLD_SERIAL, REJECT);
    private static final MessageType.Slot AREAS = mandatory(SabpIes.AREAS, REJECT);
    private static final MessageType.Slot COMPLETED = mandatory(SabpIes.COMPLETED, REJECT);
    private static final MessageType.Slot SOME_COMPLETED = optional(SabpIes.COMPLETED, IGNORE);
    private static final MessageType.Slot FAILURES = mandatory(SabpIes.FAILURES, REJECT);
    private static final MessageType.Slot DIAGNOSTICS = optional(SabpIes.DIAGNOSTICS, IGNORE);

    public static final Procedure WRITE = procedure(
            Call.Procedure.WRITE,
            "Write-Replace",
            0,
            List.of(
                    IDENTIFIER,
                    NEW,
                    optional(SabpIes.OLD_SERIAL, IGNORE),
                    AREAS,
                    optional(SabpIes.CATEGORY, IGNORE),
                    mandatory(SabpIes.REPETITION_PERIOD, REJECT),
                    mandatory(SabpIes.BROADCASTS_REQUESTED, REJECT),
                    mandatory(SabpIes.DATA_CODING_SCHEME, REJECT),
                    mandatory(SabpIes.CONTENT, REJECT)),
            List.of(IDENTIFIER, NEW, COMPLETED, DIAGNOSTICS),
            List.of(IDENTIFIER, NEW, FAILURES, SOME_COMPLETED, DIAGNOSTICS),
            SabpIes.SECURITY_INFORMATION,
            SabpIes.PAGING,
            SabpIes.WARNING_TYPE,
            SabpIes.CONTENT_NOT_VALID);
    public static final List<Procedure> PROCEDURES = List.of(
            WRITE,
            procedure(
                    Call.Procedure.KILL,
                    "Kill",
                    1,
                    List.of(IDENTIFIER, OLD, AREAS),
                    List.of(IDENTIFIER, OLD, COMPLETED, DIAGNOSTICS),
                    List.of(IDENTIFIER, OLD, FAILURES, SOME_COMPLETED, DIAGNOSTICS)),
            procedure(
                    Call.Procedure.LOAD,
                    "Load-Query",
                    2,
                    List.of(AREAS),
                    List.of(mandatory(SabpIes.LOADING, REJECT), DIAGNOSTICS),
                    List.of(FAILURES, optional(SabpIes.LOADING, IGNORE), DIAGNOSTICS)),
            procedure(
                    Call.Procedure.STATUS,
                    "Message-Status-Query",
                    3,
                    List.of(IDENTIFIER, OLD, AREAS),
                    List.of(IDENTIFIER, OLD, COMPLETED, DIAGNOSTICS),
                    List.of(IDENTIFIER, FAILURES, OLD, SOME_COMPLETED, DIAGNOSTICS)),
            procedure(
                    Call.Procedure.RESET,
                    "Reset",
                    5,
                    List.of(AREAS),
                    List.of(AREAS, DIAGNOSTICS),
                    List.of(FAILURES, optional(SabpIes.AREAS, REJECT), DIAGNOSTICS)));
    public static final MessageType RESTART =
            indication("Restart", 4, mandatory(SabpIes.AREAS, IGNORE), optional(SabpIes.RECOVERY, IGNORE));
    public static final MessageType FAILURE = indication("Failure", 6, mandatory(SabpIes.AREAS, IGNORE));
    public static final MessageType ERROR_INDICATION = indication(
            "Error-Indication",
            7,
            optional(SabpIes.MESSAGE_IDENTIFIER, IGNORE),
            optional(SabpIes.SERIAL, IGNORE),
            optional(SabpIes.CAUSE, IGNORE),
            DIAGNOSTICS);

    public static final Protocol PROTOCOL = new Protocol(Stream.concat(
                    PROCEDURES.stream().flatMap(it -> Stream.of(it.request(), it.complete(), it.failure())),
                    Stream.of(RESTART, FAILURE, ERROR_INDICATION))
            .toList());

    private SabpMessages() {}

    /**
     * Finds the PDUs in a TCP stream. SABP has no framing header, so the end of a PDU is found from the aligned PER
     * length after its first three octets, which may be fragmented.
     */
    public static UnaryOperator<ChannelHandler> framing() {
        return Framing.by(in -> {
            int at = 3;
            while (at < in.readableBytes() && in.getUnsignedByte(at) >= 0xC0) {
                at += 1 + (in.getUnsignedByte(at) & 0x3F) * 16_384;
            }
            if (at >= in.readableBytes() || in.getUnsignedByte(at) < 0x80) {
                return at + 1L + (at < in.readableBytes() ? in.getUnsignedByte(at) : 0);
            }
            return at + 2L + (at + 1 < in.readableBytes() ? in.getUnsignedShort(at) & 0x3FFF : 0);
        });
    }

    private static Procedure procedure(
            Call.Procedure kind,
            String name,
            int code,
            List<MessageType.Slot> request,
            List<MessageType.Slot> complete,
            List<MessageType.Slot> failure,
            Ie<?>... extensions) {
        return new Procedure(
                kind,
                new MessageType(
                        name,
                        new Header(Header.Kind.INITIATING, code, REJECT),
                        request,
                        Arrays.stream(extensions)
                                .map(ie -> optional(ie, IGNORE))
                                .toList(),
                        true),
                new MessageType(
                        name + "-Complete",
                        new Header(Header.Kind.SUCCESSFUL, code, REJECT),
                        complete,
                        List.of(),
                        true),
                new MessageType(
                        name + "-Failure",
                        new Header(Header.Kind.UNSUCCESSFUL, code, REJECT),
                        failure,
                        List.of(),
                        true));
    }

    private static MessageType indication(String name, int code, MessageType.Slot... ies) {
        return new MessageType(name, new Header(Header.Kind.INITIATING, code, IGNORE), List.of(ies), List.of(), true);
    }
}
