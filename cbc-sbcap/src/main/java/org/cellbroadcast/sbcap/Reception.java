package org.cellbroadcast.sbcap;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Optional;
import org.cellbroadcast.aper.Criticality;
import org.cellbroadcast.aper.Diagnostics;
import org.cellbroadcast.aper.Header;
import org.cellbroadcast.aper.MessageType;
import org.cellbroadcast.aper.Pdu;
import org.cellbroadcast.aper.Review;
import org.cellbroadcast.aper.Salvage;
import org.cellbroadcast.aper.UnreadablePdu;
import org.cellbroadcast.cbs.Octets;
import org.jspecify.annotations.Nullable;

/**
 * A received PDU, judged by the rules of TS 29.168 4.5.
 *
 * @param pdu absent when it could not be decoded
 */
public record Reception(@Nullable Pdu pdu, @Nullable Fault fault) {

    /**
     * What is wrong with a PDU.
     *
     * @param fatal whether the PDU must not be acted on
     * @param reportable whether its sender is to be told
     */
    public record Fault(
            Cause cause, @Nullable Diagnostics diagnostics, String detail, boolean fatal, boolean reportable) {
        public Pdu errorIndication() {
            return Sbcap.ERROR_INDICATION
                    .builder()
                    .set(Ies.CAUSE, cause)
                    .set(Ies.DIAGNOSTICS, diagnostics)
                    .build();
        }
    }

    /**
     * Judges a PDU as the CBC does, which acts on all that is sound. The sender is told only of IEs that were passed over,
     * since every other cause would say that the procedure was rejected.
     */
    static Reception liberal(Octets octets) {
        return Salvage.of(Sbcap.PROTOCOL, octets, SbcapIndications::canDoWithout)
                .map(salvage -> new Reception(salvage.pdu(), salvage.faults().isEmpty() ? null : tolerated(salvage)))
                .orElseGet(() -> of(octets));
    }

    private static Fault tolerated(Salvage salvage) {
        Header header = salvage.pdu().header();
        boolean passedOver = !salvage.passedOver().isEmpty();
        return new Fault(
                passedOver ? Cause.SYNTAX_ERROR_NOTIFY : Cause.FALSELY_CONSTRUCTED,
                Diagnostics.of(header, salvage.passedOver()),
                requireNonNull(salvage.pdu().type()).name() + " was acted on despite: "
                        + String.join(", ", salvage.faults()),
                false,
                passedOver && !isErrorIndication(header));
    }

    /** Judges a PDU by the letter of the specification. */
    public static Reception of(Octets octets) {
        try {
            Pdu pdu = Sbcap.PROTOCOL.decode(octets);
            return new Reception(pdu, faultIn(pdu));
        } catch (UnreadablePdu e) {
            // Two nodes must never trade Error Indications for ever (4.5.5).
            boolean reportable = e.header().filter(Reception::isErrorIndication).isEmpty();
            String detail = "unreadable PDU of " + octets.length() + " octets: " + e.getMessage();
            return new Reception(
                    null,
                    new Fault(Cause.TRANSFER_SYNTAX_ERROR, e.diagnostics().orElse(null), detail, true, reportable));
        }
    }

    /** Returns the PDU if it may be acted on. */
    public Optional<Pdu> usable() {
        return fault != null && fault.fatal() ? Optional.empty() : Optional.ofNullable(pdu);
    }

    /** Returns the fault for a well-formed message that only the other end should receive (TS 29.168 4.5.4). */
    public static Fault misdirected(Pdu pdu) {
        Diagnostics diagnostics = Diagnostics.of(pdu.header(), List.of());
        return new Fault(Cause.INCOMPATIBLE_WITH_STATE, diagnostics, "unexpected " + diagnostics, true, true);
    }

    private static @Nullable Fault faultIn(Pdu pdu) {
        Header header = pdu.header();
        MessageType type = pdu.type();
        if (type == null) {
            Cause cause =
                    header.criticality() == Criticality.REJECT ? Cause.SYNTAX_ERROR_REJECT : Cause.SYNTAX_ERROR_NOTIFY;
            Diagnostics diagnostics = Diagnostics.of(header, List.of());
            boolean reportable = header.criticality() != Criticality.IGNORE && !isErrorIndication(header);
            return new Fault(cause, diagnostics, "unknown " + diagnostics, true, reportable);
        }
        Review review = Review.of(pdu, type);
        if (review.items().isEmpty() && !review.falselyConstructed()) {
            return null;
        }
        Cause cause = review.falselyConstructed()
                ? Cause.FALSELY_CONSTRUCTED
                : review.rejects() ? Cause.SYNTAX_ERROR_REJECT : Cause.SYNTAX_ERROR_NOTIFY;
        // A response that must be rejected ends its procedure, and is handled locally.
        boolean silent = isErrorIndication(header) || (review.rejects() && header.kind() != Header.Kind.INITIATING);
        Diagnostics diagnostics = Diagnostics.of(header, review.items());
        return new Fault(cause, diagnostics, type.name() + ": " + diagnostics, review.rejects(), !silent);
    }

    private static boolean isErrorIndication(Header header) {
        return header.procedureCode() == Sbcap.ERROR_INDICATION.header().procedureCode();
    }
}
