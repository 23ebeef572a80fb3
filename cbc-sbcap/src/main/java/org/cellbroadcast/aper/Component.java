package org.cellbroadcast.aper;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/**
 * A named part of a {@link Sequence} whose values are {@code S}.
 *
 * @param absent what stands for an optional component that is left out
 */
public record Component<S, V>(
        String name,
        Asn<V> type,
        Function<S, V> getter,
        @Nullable V absent) {

    public static <S, V> Component<S, V> of(String name, Asn<V> type, Function<S, V> getter) {
        return new Component<>(name, type, getter, null);
    }

    public static <S, V> Component<S, Optional<V>> optional(String name, Asn<V> type, Function<S, Optional<V>> getter) {
        return new Component<>(name, type.map(Optional::of, Optional::orElseThrow), getter, Optional.empty());
    }

    /** An optional list of at least one item. The empty list is sent by leaving it out. */
    public static <S, V> Component<S, List<V>> list(String name, Asn<V> item, int max, Function<S, List<V>> getter) {
        return new Component<>(name, Types.listOf(item, 1, max), getter, List.of());
    }

    boolean isOptional() {
        return absent != null;
    }

    boolean isIn(S sequence) {
        return absent == null || !absent.equals(getter.apply(sequence));
    }

    void write(PerWriter out, S sequence) {
        type.writer().accept(out, getter.apply(sequence));
    }

    V read(PerReader in, boolean present) {
        return present ? type.reader().apply(in) : requireNonNull(absent);
    }

    JsonNode toJson(S sequence) {
        return type.toJson().apply(getter.apply(sequence));
    }

    V fromJson(JsonNode sequence) {
        if (absent != null && !sequence.has(name)) {
            return absent;
        }
        Asn.expect(sequence.has(name), "an object with '" + name + "'", sequence);
        return type.fromJson().apply(sequence.get(name));
    }
}
