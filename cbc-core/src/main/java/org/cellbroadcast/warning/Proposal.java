package org.cellbroadcast.warning;

import static java.util.Objects.requireNonNullElse;

import java.util.Optional;
import java.util.Set;
import org.cellbroadcast.area.Fence;
import org.cellbroadcast.area.Footprint;
import org.cellbroadcast.cbs.EncodedText;
import org.cellbroadcast.cbs.EtwsFlags;
import org.cellbroadcast.cbs.GeographicalScope;
import org.cellbroadcast.cbs.MessageIdentifier;
import org.cellbroadcast.cbs.Payload;
import org.cellbroadcast.cbs.SerialNumber;
import org.jspecify.annotations.Nullable;

/**
 * A message that has everything but its serial number.
 *
 * @param id ties the versions of a text together
 * @param text absent for binary content and for an ETWS primary notification alone
 * @param flags present exactly for ETWS
 * @param pinnedCode without the ETWS flags
 * @param eitherTwin whether it has this identifier, and not its twin, only because of the other texts
 * @param timing present if the text has times of its own
 * @param resume see {@link Draft.Text#resume}
 * @param alsoUnder the main identifiers of its level under which its text may go on, if the warning has it there
 */
public record Proposal(
        String id,
        @Nullable String language,
        @Nullable EncodedText text,
        MessageIdentifier identifier,
        Payload payload,
        Footprint area,
        Catchment catchment,
        @Nullable Fence fence,
        GeographicalScope scope,
        @Nullable EtwsFlags flags,
        @Nullable Integer pinnedCode,
        boolean eitherTwin,
        @Nullable SerialNumber pinnedSerial,
        @Nullable Timing timing,
        boolean resume,
        Set<MessageIdentifier> alsoUnder) {
    /** With the warning's times. */
    public Proposal(
            String id,
            @Nullable String language,
            @Nullable EncodedText text,
            MessageIdentifier identifier,
            Payload payload,
            Footprint area,
            Catchment catchment,
            @Nullable Fence fence,
            GeographicalScope scope,
            @Nullable EtwsFlags flags,
            @Nullable Integer pinnedCode,
            boolean eitherTwin,
            @Nullable SerialNumber pinnedSerial) {
        this(
                id,
                language,
                text,
                identifier,
                payload,
                area,
                catchment,
                fence,
                scope,
                flags,
                pinnedCode,
                eitherTwin,
                pinnedSerial,
                null,
                false,
                Set.of());
    }

    public Proposal(
            String id,
            @Nullable String language,
            @Nullable EncodedText text,
            MessageIdentifier identifier,
            Payload payload,
            Footprint area,
            Catchment catchment,
            @Nullable Fence fence,
            GeographicalScope scope,
            @Nullable EtwsFlags flags,
            @Nullable Integer pinnedCode,
            boolean eitherTwin) {
        this(
                id,
                language,
                text,
                identifier,
                payload,
                area,
                catchment,
                fence,
                scope,
                flags,
                pinnedCode,
                eitherTwin,
                null);
    }

    /** The same under the identifier that its text has already, where either would do. */
    Proposal keeping(MessageIdentifier former) {
        MessageIdentifier own = alsoUnder.contains(former.main()) ? former.inLanguageOf(identifier) : identifier;
        return own.equals(former) || (eitherTwin && own.twin().equals(Optional.of(former)))
                ? with(former, catchment, timing, resume)
                : this;
    }

    Proposal orUnder(Set<MessageIdentifier> others) {
        return new Proposal(
                id,
                language,
                text,
                identifier,
                payload,
                area,
                catchment,
                fence,
                scope,
                flags,
                pinnedCode,
                eitherTwin,
                pinnedSerial,
                timing,
                resume,
                others);
    }

    /** The same, kept to its present cells whatever the inventory gains. */
    public Proposal withoutCatchment() {
        return with(identifier, Catchment.NONE, timing, resume);
    }

    Proposal with(MessageIdentifier other, Catchment asked, @Nullable Timing own, boolean resuming) {
        return new Proposal(
                id,
                language,
                text,
                other,
                payload,
                area,
                asked,
                fence,
                scope,
                flags,
                pinnedCode,
                eitherTwin,
                pinnedSerial,
                own,
                resuming,
                alsoUnder);
    }

    /** How many message codes there are to choose from. */
    int codes() {
        return codesOf(identifier);
    }

    static int codesOf(MessageIdentifier identifier) {
        return identifier.isEtws() ? EtwsFlags.FREE_CODES : SerialNumber.MESSAGE_CODES;
    }

    SerialNumber serial(int code, int update) {
        return SerialNumber.of(scope, code | (flags == null ? 0 : flags.codeBits()), update);
    }

    /** Whether the serial number has this proposal's scope, flags and pinned code. */
    boolean admits(SerialNumber serial) {
        return pinnedSerial != null
                ? serial.equals(pinnedSerial)
                : serial.equals(
                        serial(requireNonNullElse(pinnedCode, serial.messageCode() % codes()), serial.updateNumber()));
    }
}
