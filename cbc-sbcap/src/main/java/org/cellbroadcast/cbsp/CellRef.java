package org.cellbroadcast.cbsp;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import io.netty.buffer.ByteBuf;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.cellbroadcast.area.CellId;
import org.cellbroadcast.area.Plmn;
import org.cellbroadcast.area.Target;
import org.cellbroadcast.area.TargetSet;
import org.cellbroadcast.area.Technology;
import org.cellbroadcast.area.TrackingArea;
import org.cellbroadcast.area.WholeNetwork;
import org.jspecify.annotations.Nullable;

/** A cell, a location area or all cells of the BSC, as CBSP names them. It holds just the parts that its kind has. */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record CellRef(
        Kind kind,
        @Nullable String plmn,
        @Nullable Integer lac,
        @Nullable Integer ci) {
    /** The cell identification discriminator. */
    public enum Kind {
        @JsonProperty("cgi")
        CGI(0, true, true, true),
        @JsonProperty("lac-ci")
        LAC_CI(1, false, true, true),
        @JsonProperty("ci")
        CI(2, false, false, true),
        @JsonProperty("lai")
        LAI(4, true, true, false),
        @JsonProperty("lac")
        LAC(5, false, true, false),
        @JsonProperty("all")
        ALL(6, false, false, false);

        final int code;
        private final boolean hasPlmn;
        private final boolean hasLac;
        private final boolean hasCi;

        Kind(int code, boolean hasPlmn, boolean hasLac, boolean hasCi) {
            this.code = code;
            this.hasPlmn = hasPlmn;
            this.hasLac = hasLac;
            this.hasCi = hasCi;
        }

        static Kind of(int octet) {
            return Arrays.stream(values())
                    .filter(kind -> kind.code == (octet & 0xF))
                    .findFirst()
                    .orElseThrow(() -> new IllegalArgumentException(
                            "there is no cell identification discriminator " + (octet & 0xF)));
        }
    }

    public CellRef {
        if (kind.hasPlmn != (plmn != null) || kind.hasLac != (lac != null) || kind.hasCi != (ci != null)) {
            throw new IllegalArgumentException("the parts of a cell must be those of its kind");
        }
    }

    /** Names a target, a cell with the given discriminator. A location area gets a PLMN if such a cell would. */
    public static CellRef of(Target target, Kind cells) {
        if (target instanceof CellId cell) {
            return new CellRef(
                    cells,
                    cells.hasPlmn ? cell.plmn().toString() : null,
                    cells.hasLac ? cell.locationArea().code() : null,
                    (int) cell.number());
        }
        return target instanceof TrackingArea area
                ? new CellRef(
                        cells.hasPlmn ? Kind.LAI : Kind.LAC,
                        cells.hasPlmn ? area.plmn().toString() : null,
                        area.code(),
                        null)
                : new CellRef(Kind.ALL, null, null, null);
    }

    /**
     * Returns the targets that this stands for. A short form is completed from the known targets, or else with our own
     * PLMN. The result is empty if neither helps.
     */
    public TargetSet resolve(TargetSet known, @Nullable Plmn own) {
        if (kind == Kind.ALL) {
            return TargetSet.of(new WholeNetwork());
        }
        if (plmn != null) {
            return TargetSet.of(in(Plmn.parse(plmn)));
        }
        if (lac == null) {
            return known.filter(key -> Target.isCell(key) && new CellId(key).number() == requireNonNull(ci));
        }
        Set<Plmn> networks = own != null ? Set.of(own) : known.networks();
        TargetSet candidates = TargetSet.of(networks.stream().map(this::in).toList());
        return networks.size() == 1 || ci == null ? candidates : candidates.filter(known::contains);
    }

    private Target in(Plmn network) {
        return ci == null
                ? TrackingArea.of(Technology.GSM, network, requireNonNull(lac))
                : CellId.of(Technology.GSM, network, requireNonNull(lac), ci);
    }

    /** The PLMN is in the order of TS 24.008 10.5.1.3: the MNC's third digit, or a filler, shares an octet with the MCC. */
    void writeTo(ByteBuf out) {
        if (plmn != null) {
            Plmn network = Plmn.parse(plmn);
            String d = network.mcc() + (network.mnc() + "f");
            out.writeBytes(HexFormat.of().parseHex(new String(new char[] {
                d.charAt(1), d.charAt(0), d.charAt(5), d.charAt(2), d.charAt(4), d.charAt(3)
            })));
        }
        Stream.of(lac, ci).filter(Objects::nonNull).forEach(part -> Element.write(out, part, 2));
    }

    static CellRef read(Kind kind, ByteBuf in) {
        String network = null;
        if (kind.hasPlmn) {
            String d = HexFormat.of().toHexDigits(in.readUnsignedMedium(), 6);
            network = new Plmn(
                            "" + d.charAt(1) + d.charAt(0) + d.charAt(3),
                            "" + d.charAt(5) + d.charAt(4) + (d.charAt(2) == 'f' ? "" : d.charAt(2)))
                    .toString();
        }
        return new CellRef(
                kind, network, kind.hasLac ? in.readUnsignedShort() : null, kind.hasCi ? in.readUnsignedShort() : null);
    }
}
