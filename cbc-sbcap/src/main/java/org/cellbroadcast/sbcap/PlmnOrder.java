package org.cellbroadcast.sbcap;

import java.util.List;
import java.util.function.UnaryOperator;
import org.cellbroadcast.aper.Field;
import org.cellbroadcast.aper.Pdu;
import org.cellbroadcast.area.CellId;
import org.cellbroadcast.area.Plmn;
import org.cellbroadcast.area.RadioNode;
import org.cellbroadcast.area.TrackingArea;

/** The order in which a peer wants the digits of a three-digit MNC. Both orders code a two-digit MNC alike. */
public enum PlmnOrder {
    /** In plain sequence (TS 36.413 9.2.3.8): 310-410 is {@code 13 40 01}. */
    S1AP,
    /** With the third digit first, as NAS has it: 310-410 is {@code 13 00 14}. */
    NAS;

    /** Returns the message that, encoded in plain sequence, has its PLMNs in this order. */
    public Pdu toWire(Pdu pdu) {
        return this == S1AP ? pdu : rotated(pdu, 2);
    }

    /** The inverse of {@link #toWire}. */
    public Pdu fromWire(Pdu pdu) {
        return this == S1AP ? pdu : rotated(pdu, 1);
    }

    private static Pdu rotated(Pdu pdu, int places) {
        UnaryOperator<Plmn> rotation = plmn -> plmn.mnc().length() == 2
                ? plmn
                : new Plmn(plmn.mcc(), plmn.mnc().substring(places) + plmn.mnc().substring(0, places));
        UnaryOperator<List<Field>> container = fields -> fields.stream()
                .map(field -> field instanceof Field.Known<?> known ? changed(known, rotation) : field)
                .toList();
        return new Pdu(pdu.header(), pdu.type(), container.apply(pdu.ies()), container.apply(pdu.extensions()));
    }

    private static <T> Field changed(Field.Known<T> field, UnaryOperator<Plmn> change) {
        return new Field.Known<>(field.ie(), field.criticality(), within(field.value(), change));
    }

    @SuppressWarnings("unchecked") // Each branch makes a value of the type that it was given.
    private static <T> T within(T value, UnaryOperator<Plmn> change) {
        Object result = value;
        if (value instanceof CellId cell) {
            result = CellId.of(cell.technology(), change.apply(cell.plmn()), 0, cell.number());
        } else if (value instanceof TrackingArea area) {
            result = TrackingArea.of(area.technology(), change.apply(area.plmn()), area.code());
        } else if (value instanceof RadioNode node) {
            result = new RadioNode(node.technology(), change.apply(node.plmn()), node.id(), node.bits());
        } else if (value instanceof List<?> list) {
            result = list.stream().map(item -> within(item, change)).toList();
        } else if (value instanceof AreaReport.Entry entry) {
            result = new AreaReport.Entry(within(entry.cell(), change), entry.broadcasts());
        } else if (value instanceof AreaReport.Group group) {
            result = new AreaReport.Group(within(group.area(), change), within(group.cells(), change));
        } else if (value instanceof AreaReport report) {
            result = new AreaReport(
                    within(report.cells(), change),
                    within(report.trackingAreas(), change),
                    within(report.emergencyAreas(), change));
        }
        return (T) result;
    }
}
