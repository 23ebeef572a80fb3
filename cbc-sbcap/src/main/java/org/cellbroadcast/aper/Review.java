package org.cellbroadcast.aper;

import static java.util.stream.Collectors.toSet;

import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The abstract syntax errors in a message (TS 29.168 4.5.3).
 *
 * @param items the IEs that are missing or not understood, less those that may be ignored
 * @param falselyConstructed whether known IEs are out of order or repeated
 */
public record Review(List<Diagnostics.Item> items, boolean falselyConstructed) {

    public static Review of(Pdu pdu, MessageType type) {
        Set<Integer> present = pdu.fields().map(Field::id).collect(toSet());
        Stream<Diagnostics.Item> missing = type.ies().stream()
                .filter(slot -> slot.mandatory() && !present.contains(slot.ie().id()))
                .map(slot -> new Diagnostics.Item(slot.criticality(), slot.ie().id(), true));
        // A mandatory IE that cannot be used is as bad as a missing one, whatever its sender marked it as.
        Stream<Diagnostics.Item> notUnderstood = pdu.fields()
                .filter(Field.Raw.class::isInstance)
                .map(field -> new Diagnostics.Item(
                        type.slotOf(field.id())
                                .filter(MessageType.Slot::mandatory)
                                .map(MessageType.Slot::criticality)
                                .orElse(field.criticality()),
                        field.id(),
                        false));
        return new Review(
                Stream.concat(missing, notUnderstood)
                        .filter(item -> item.criticality() != Criticality.IGNORE)
                        .sorted(Comparator.comparing(Diagnostics.Item::criticality))
                        .limit(Diagnostics.MAX_ITEMS)
                        .toList(),
                !inOrder(pdu.ies(), type.ies()) || !inOrder(pdu.extensions(), type.extensions()));
    }

    public boolean rejects() {
        return falselyConstructed || items.stream().anyMatch(item -> item.criticality() == Criticality.REJECT);
    }

    private static boolean inOrder(List<Field> fields, List<MessageType.Slot> slots) {
        List<Integer> order = slots.stream().map(slot -> slot.ie().id()).toList();
        int last = -1;
        for (Field field : fields) {
            int place = order.indexOf(field.id());
            if (place >= 0 && place <= last) {
                return false;
            }
            last = Math.max(last, place);
        }
        return true;
    }
}
