package org.cellbroadcast.ngap;

import static org.cellbroadcast.aper.Sequence.EXTENSIBLE;

import java.util.Optional;
import java.util.function.Predicate;
import org.cellbroadcast.aper.Asn;
import org.cellbroadcast.aper.Choice;
import org.cellbroadcast.aper.Component;
import org.cellbroadcast.aper.Ie;
import org.cellbroadcast.aper.Types;
import org.cellbroadcast.area.Plmn;
import org.cellbroadcast.area.RadioNode;
import org.cellbroadcast.area.Technology;
import org.cellbroadcast.pws.Elements;

/** A node that an AMF serves (TS 38.413 9.3.1.5). Only the first two kinds have cells. */
public record GlobalNodeId(Kind kind, Plmn plmn, Types.Bits id) {
    public enum Kind {
        GNB,
        NG_ENB,
        N3IWF,
        TNGF,
        TWIF,
        W_AGF
    }

    private static final Asn<Types.Bits> NG_ENB_ID = new Choice<Types.Bits>()
            .arm("macroNgENB-ID", Elements.nodeId(20), id -> id.size() == 20)
            .arm("shortMacroNgENB-ID", Elements.nodeId(18), id -> id.size() == 18)
            .arm("longMacroNgENB-ID", Elements.nodeId(21), id -> id.size() == 21)
            .buildWithContainer();

    static final Asn<GlobalNodeId> TYPE = new Choice<GlobalNodeId>()
            .arm("globalGNB-ID", withOneForm(Kind.GNB, "gNB-ID", Types.bits(22, 32)), is(Kind.GNB))
            .arm("globalNgENB-ID", type(Kind.NG_ENB, "ngENB-ID", NG_ENB_ID), is(Kind.NG_ENB))
            .arm("globalN3IWF-ID", withOneForm(Kind.N3IWF, "n3IWF-ID", Elements.nodeId(16)), is(Kind.N3IWF))
            .contained(gateway(240, "GlobalTNGF-ID", Kind.TNGF, "tNGF-ID", 32), is(Kind.TNGF))
            .contained(gateway(241, "GlobalTWIF-ID", Kind.TWIF, "tWIF-ID", 32), is(Kind.TWIF))
            .contained(gateway(242, "GlobalW-AGF-ID", Kind.W_AGF, "w-AGF-ID", 16), is(Kind.W_AGF))
            .buildWithContainer();

    public static GlobalNodeId of(RadioNode node) {
        return new GlobalNodeId(
                node.technology() == Technology.NR ? Kind.GNB : Kind.NG_ENB,
                node.plmn(),
                new Types.Bits(node.bits(), node.id()));
    }

    public Optional<RadioNode> radioNode() {
        return kind == Kind.GNB || kind == Kind.NG_ENB
                ? Optional.of(
                        new RadioNode(kind == Kind.GNB ? Technology.NR : Technology.LTE, plmn, id.value(), id.size()))
                : Optional.empty();
    }

    private static Predicate<GlobalNodeId> is(Kind kind) {
        return node -> node.kind == kind;
    }

    private static Ie<GlobalNodeId> gateway(int id, String name, Kind kind, String member, int bits) {
        return new Ie<>(id, name, withOneForm(kind, member, Types.withExtensibleSize(Elements.nodeId(bits))));
    }

    private static Asn<GlobalNodeId> withOneForm(Kind kind, String name, Asn<Types.Bits> form) {
        return type(
                kind, name, new Choice<Types.Bits>().arm(name, form, id -> true).buildWithContainer());
    }

    private static Asn<GlobalNodeId> type(Kind kind, String name, Asn<Types.Bits> ids) {
        return EXTENSIBLE.of(
                Component.of("pLMNIdentity", Elements.PLMN, GlobalNodeId::plmn),
                Component.of(name, ids, GlobalNodeId::id),
                (plmn, id) -> new GlobalNodeId(kind, plmn, id));
    }
}
