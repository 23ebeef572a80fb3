package org.cellbroadcast.aper;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The table that defines a message: its IEs in wire order.
 *
 * @param hasContainer whether the message has {@code protocolExtensions}, even if none is defined
 */
public record MessageType(String name, Header header, List<Slot> ies, List<Slot> extensions, boolean hasContainer) {
    public MessageType(String name, Header header, List<Slot> ies, List<Slot> extensions) {
        this(name, header, ies, extensions, !extensions.isEmpty());
    }

    public record Slot(Ie<?> ie, Criticality criticality, boolean mandatory) {}

    public static Slot mandatory(Ie<?> ie, Criticality criticality) {
        return new Slot(ie, criticality, true);
    }

    public static Slot optional(Ie<?> ie, Criticality criticality) {
        return new Slot(ie, criticality, false);
    }

    /** Looks in both containers, since releases differ on where some IEs stand. */
    Optional<Slot> slotOf(int id) {
        for (List<Slot> container : List.of(ies, extensions)) {
            for (Slot slot : container) {
                if (slot.ie().id() == id) {
                    return Optional.of(slot);
                }
            }
        }
        return Optional.empty();
    }

    Stream<Slot> slots() {
        return Stream.concat(ies.stream(), extensions.stream());
    }

    public Builder builder() {
        return new Builder(this);
    }

    /** Takes IEs in any order, and gives each its place and criticality. */
    public static final class Builder {
        private final MessageType type;
        private final Map<Integer, Field> fields = new HashMap<>();

        private Builder(MessageType type) {
            this.type = type;
        }

        /** An absent value, a false flag and an empty list all leave the IE out. */
        public <T> Builder set(Ie<T> ie, @Nullable T value) {
            Slot slot = type.slotOf(ie.id())
                    .orElseThrow(() -> new IllegalArgumentException(type.name + " has no " + ie.name()));
            if (value == null || value.equals(false) || value.equals(List.of())) {
                fields.remove(ie.id());
            } else {
                fields.put(ie.id(), new Field.Known<>(ie, slot.criticality(), value));
            }
            return this;
        }

        public Pdu build() {
            return new Pdu(type.header, type, filled(type.ies), filled(type.extensions));
        }

        private List<Field> filled(List<Slot> slots) {
            return slots.stream()
                    .flatMap(slot -> Stream.ofNullable(fields.get(slot.ie().id())))
                    .toList();
        }
    }
}
