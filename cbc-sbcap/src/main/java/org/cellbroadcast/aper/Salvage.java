package org.cellbroadcast.aper;

import static java.util.stream.Collectors.groupingBy;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.cellbroadcast.cbs.Octets;

/**
 * What can be acted on in a report or response, even if TS 29.168 4.5.3, TS 38.413 10.3 or TS 25.419 10.3 would have it
 * rejected. Nobody sends a report again, so to reject one whose IEs are sound would leave cells silent.
 *
 * @param pdu the message, in which a list that came several times stands once, with all its items
 * @param faults what was wrong with it, for people
 * @param passedOver the IEs that were missing or not understood, less those that may be ignored in silence
 */
public record Salvage(Pdu pdu, List<String> faults, List<Diagnostics.Item> passedOver) {
    private static final int MAX_FAULTS = 4;

    /**
     * Reads a message whatever the order and criticality of its IEs, and passes over those that are unknown. It returns
     * nothing if the message is unknown or its envelope unreadable, or if an IE that is needed is missing, unreadable
     * or contradicts itself.
     *
     * @param dispensable whether the message means something without one of its IEs
     */
    public static Optional<Salvage> of(Protocol protocol, Octets octets, BiPredicate<Pdu, Ie<?>> dispensable) {
        Pdu received;
        try {
            received = protocol.decode(octets, true);
        } catch (UnreadablePdu e) {
            return Optional.empty();
        }
        MessageType type = received.type();
        if (type == null) {
            return Optional.empty();
        }
        Review review = Review.of(received, type);
        Pdu pdu = review.falselyConstructed() || !received.extensions().isEmpty()
                ? withoutRepeats(received, type, dispensable)
                : received;
        Predicate<MessageType.Slot> lacking =
                slot -> (slot.mandatory() && !pdu.has(slot.ie())) || pdu.garbles(slot.ie());
        List<MessageType.Slot> lost = type.slots().filter(lacking).toList();
        if (!lost.stream().allMatch(slot -> dispensable.test(pdu, slot.ie()))) {
            return Optional.empty();
        }
        List<String> faults = Stream.of(
                        Stream.of("IEs out of order or repeated").filter(it -> review.falselyConstructed()),
                        lost.stream().map(slot -> "no usable " + slot.ie().name()),
                        review.items().stream()
                                .filter(item -> type.slotOf(item.id()).isEmpty())
                                .map(item -> "unknown IE " + item.id()),
                        wrongCriticalities(pdu, type))
                .flatMap(some -> some)
                .limit(MAX_FAULTS)
                .toList();
        return Optional.of(new Salvage(pdu, faults, review.items()));
    }

    private static Stream<String> wrongCriticalities(Pdu pdu, MessageType type) {
        return Stream.concat(
                        Stream.of("the procedure").filter(it -> !pdu.header().equals(type.header())),
                        pdu.fields()
                                .flatMap(field -> type.slotOf(field.id()).stream()
                                        .filter(slot -> slot.criticality() != field.criticality()))
                                .map(slot -> slot.ie().name()))
                .map(what -> "wrong criticality of " + what);
    }

    /** An IE may be repeated across the two containers, so each goes to the one that its table names. */
    private static Pdu withoutRepeats(Pdu pdu, MessageType type, BiPredicate<Pdu, Ie<?>> dispensable) {
        Map<Integer, List<Field>> byId = pdu.fields().collect(groupingBy(Field::id));
        Function<List<MessageType.Slot>, List<Field>> container = slots -> slots.stream()
                .flatMap(slot -> joined(
                        byId.getOrDefault(slot.ie().id(), List.of()),
                        slot.mandatory() || dispensable.test(pdu, slot.ie())))
                .toList();
        return new Pdu(pdu.header(), type, container.apply(type.ies()), container.apply(type.extensions()));
    }

    /**
     * Joins the occurrences of one IE. Lists add up, and so do the optional area reports, which {@link Pdu#all} returns.
     * Different values of any other IE leave it unusable.
     */
    private static Stream<Field> joined(List<Field> occurrences, boolean single) {
        if (occurrences.size() < 2 || occurrences.stream().anyMatch(Field.Raw.class::isInstance)) {
            return occurrences.stream();
        }
        Field.Known<?> first = (Field.Known<?>) occurrences.get(0);
        List<Object> values = occurrences.stream()
                .<Object>map(field -> ((Field.Known<?>) field).value())
                .distinct()
                .toList();
        if (values.size() == 1) {
            return Stream.of(first);
        }
        if (first.value() instanceof List<?>) {
            return Stream.of(withItems(
                    first,
                    values.stream()
                            .flatMap(list -> ((List<?>) list).stream())
                            .distinct()
                            .toList()));
        }
        return single ? Stream.of(first.encoded()) : occurrences.stream();
    }

    @SuppressWarnings("unchecked") // The items come from lists of this IE's type.
    private static <T> Field withItems(Field.Known<T> field, List<?> items) {
        return new Field.Known<>(field.ie(), field.criticality(), (T) items);
    }
}
