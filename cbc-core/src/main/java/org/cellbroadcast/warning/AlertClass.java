package org.cellbroadcast.warning;

import java.util.function.Function;
import java.util.stream.Stream;
import org.cellbroadcast.cbs.MessageIdentifier;
import org.cellbroadcast.cbs.MessageKey;
import org.cellbroadcast.cbs.Payload;
import org.cellbroadcast.cbs.SerialNumber;
import org.cellbroadcast.cbs.WarningType;
import org.cellbroadcast.delivery.Broadcast;
import org.jspecify.annotations.Nullable;

/**
 * What a handset takes a message for. That is its Message Identifier, except that it reads an ETWS primary notification
 * by its Warning Type (TS 23.041 9.3.24), which may name another emergency.
 *
 * @param warningType 0 to 127, or absent for the one that the identifier implies
 * @param standard the identifier that its level has by the specification, where the {@link DisplayTable} has given it another;
 *     otherwise its own
 */
public record AlertClass(
        MessageIdentifier identifier, @Nullable Integer warningType, MessageIdentifier standard) {
    private static final MessageIdentifier EARTHQUAKE = new MessageIdentifier(4352);
    private static final MessageIdentifier TSUNAMI = new MessageIdentifier(4353);
    private static final MessageIdentifier EARTHQUAKE_AND_TSUNAMI = new MessageIdentifier(4354);

    /** The types 0 to 4 are in the order of the identifiers 4352 to 4356. The reserved ones count as this last one. */
    private static final int OTHER_TYPE = 4;

    public AlertClass(MessageIdentifier identifier, @Nullable Integer warningType) {
        this(identifier, warningType, identifier);
    }

    public static AlertClass of(MessageIdentifier identifier, Payload payload) {
        WarningType primary = payload.primary();
        return new AlertClass(identifier, primary == null ? null : primary.type());
    }

    public static AlertClass of(Broadcast message) {
        return of(message.key().identifier(), message.payload());
    }

    /** Of two ETWS warnings, one of a tsunami is graver than one of an earthquake alone, and that than any other. */
    public boolean isGraverThan(AlertClass other) {
        return gravity() > other.gravity();
    }

    private int gravity() {
        return ofType().mapToInt(it ->
                        it.equals(TSUNAMI) || it.equals(EARTHQUAKE_AND_TSUNAMI) ? 2 : it.equals(EARTHQUAKE) ? 1 : 0)
                .sum();
    }

    /** The identifiers that its sender must be allowed: the standard one, and that of a type which its own does not imply. */
    public Stream<MessageIdentifier> used() {
        return Stream.concat(Stream.of(standard), ofType().filter(it -> !it.equals(ofImpliedType())));
    }

    /** Every identifier whose warning it gives, in any language. An earthquake and tsunami warning gives both. */
    public Stream<MessageIdentifier> conveyed() {
        return Stream.of(
                        Stream.of(identifier, standard), identifier.twin().stream(), standard.twin().stream(), ofType())
                .flatMap(Function.identity())
                .flatMap(it -> it.equals(EARTHQUAKE_AND_TSUNAMI) ? Stream.of(it, EARTHQUAKE, TSUNAMI) : Stream.of(it))
                .distinct();
    }

    private Stream<MessageIdentifier> ofType() {
        return identifier.isEtws()
                ? Stream.of(warningType == null ? ofImpliedType() : ofType(warningType))
                : Stream.empty();
    }

    private MessageIdentifier ofImpliedType() {
        return ofType(WarningType.of(new MessageKey(identifier, new SerialNumber(0)))
                .orElseThrow()
                .type());
    }

    private static MessageIdentifier ofType(int type) {
        return new MessageIdentifier(EARTHQUAKE.value() + Math.min(type, OTHER_TYPE));
    }
}
