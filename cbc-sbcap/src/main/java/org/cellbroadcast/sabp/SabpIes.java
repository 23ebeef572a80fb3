package org.cellbroadcast.sabp;

import static org.cellbroadcast.aper.Sequence.EXTENSIBLE;
import static org.cellbroadcast.aper.Sequence.PLAIN;

import java.util.List;
import java.util.Optional;
import org.cellbroadcast.aper.Asn;
import org.cellbroadcast.aper.Component;
import org.cellbroadcast.aper.Ie;
import org.cellbroadcast.aper.Types;
import org.cellbroadcast.area.CellId;
import org.cellbroadcast.area.Technology;
import org.cellbroadcast.cbs.DataCodingScheme;
import org.cellbroadcast.cbs.MessageIdentifier;
import org.cellbroadcast.cbs.Octets;
import org.cellbroadcast.cbs.SerialNumber;
import org.cellbroadcast.pws.Elements;

/** The information elements of SABP (TS 25.419 9.3.4), by id. */
public final class SabpIes {
    public record Failed(CellId area, int cause) {}

    /** An entry of the Number of Broadcasts Completed List. An info of "overflow" or "unknown" makes it inexact. */
    public record Counted(CellId area, int broadcasts, Optional<String> info) {}

    /** An entry of the Radio Resource Loading List. The bandwidth is in bit/s. */
    public record Loading(CellId area, int availableBandwidth) {}

    private static final Asn<CellId> SAI = PLAIN.of(
            Component.of("pLMNidentity", Elements.PLMN, CellId::plmn),
            Component.of(
                    "lac",
                    Types.octetNumber(2),
                    (CellId cell) -> cell.locationArea().code()),
            Component.of("sac", Types.octetNumber(2), (CellId cell) -> (int) cell.number()),
            (plmn, lac, sac) -> CellId.of(Technology.UMTS, plmn, lac, sac));
    private static final String AREA = "service-area-identifier";
    private static final Asn<Integer> CAUSE_TYPE = Types.integer(0, 255);

    public static final Ie<Octets> CONTENT = new Ie<>(0, "Broadcast-Message-Content", Types.octetsAsBits(1, 9968));
    public static final Ie<String> CATEGORY = new Ie<>(
            1, "Category", words("high-priority", "background-priority", "normal-priority", "default-priority"));
    public static final Ie<Integer> CAUSE = new Ie<>(2, "Cause", CAUSE_TYPE);
    public static final Ie<SabpDiagnostics> DIAGNOSTICS = new Ie<>(3, "Criticality-Diagnostics", SabpDiagnostics.TYPE);
    public static final Ie<DataCodingScheme> DATA_CODING_SCHEME =
            new Ie<>(4, "Data-Coding-Scheme", Elements.DATA_CODING_SCHEME);
    public static final Ie<List<Failed>> FAILURES = list(
            5,
            "Failure-List",
            EXTENSIBLE.of(
                    Component.of(AREA, SAI, Failed::area),
                    Component.of("cause", CAUSE_TYPE, Failed::cause),
                    Failed::new));
    public static final Ie<MessageIdentifier> MESSAGE_IDENTIFIER =
            new Ie<>(6, "Message-Identifier", Elements.MESSAGE_IDENTIFIER);
    public static final Ie<SerialNumber> NEW_SERIAL = new Ie<>(7, "New-Serial-Number", Elements.SERIAL_NUMBER);
    public static final Ie<List<Counted>> COMPLETED = list(
            8,
            "Number-of-Broadcasts-Completed-List",
            EXTENSIBLE.of(
                    Component.of(AREA, SAI, Counted::area),
                    Component.of("number-of-broadcasts-completed", Types.integer(0, 0xFFFF), Counted::broadcasts),
                    Component.optional(
                            "number-of-broadcasts-completed-info", words("overflow", "unknown"), Counted::info),
                    Counted::new));
    public static final Ie<Integer> BROADCASTS_REQUESTED =
            new Ie<>(9, "Number-of-Broadcasts-Requested", Types.integer(0, 0xFFFF));
    public static final Ie<SerialNumber> OLD_SERIAL = new Ie<>(10, "Old-Serial-Number", Elements.SERIAL_NUMBER);
    public static final Ie<List<Loading>> LOADING = list(
            11,
            "Radio-Resource-Loading-List",
            EXTENSIBLE.of(
                    Component.of(AREA, SAI, Loading::area),
                    Component.of("available-bandwidth", Types.integer(0, 20_480), Loading::availableBandwidth),
                    Loading::new));
    public static final Ie<String> RECOVERY = new Ie<>(
            12,
            "Recovery-Indication",
            Types.enumerated(false, List.of("data-lost", "data-available"), List.of("data-lost", "data-available")));
    public static final Ie<Integer> REPETITION_PERIOD = new Ie<>(13, "Repetition-Period", Types.integer(1, 4096));
    public static final Ie<SerialNumber> SERIAL = new Ie<>(14, "Serial-Number", Elements.SERIAL_NUMBER);
    public static final Ie<List<CellId>> AREAS = list(15, "Service-Areas-List", SAI);
    public static final Ie<Boolean> PAGING =
            new Ie<>(18, "Paging-ETWS-Indicator", Types.enumerated(true, List.of(true), List.of("paging")));
    public static final Ie<Integer> WARNING_TYPE = new Ie<>(19, "Warning-Type", Types.octetNumber(2));
    static final Ie<Octets> SECURITY_INFORMATION = new Ie<>(20, "WarningSecurityInfo", Types.octets(50, 50));
    public static final Ie<Boolean> CONTENT_NOT_VALID = new Ie<>(
            21,
            "Broadcast-Message-Content-Validity-Indicator",
            Types.enumerated(true, List.of(true), List.of("broadcast-Message-Content-not-valid")));

    private SabpIes() {}

    static Asn<String> words(String... names) {
        return Types.enumerated(true, List.of(names), List.of(names));
    }

    private static <T> Ie<List<T>> list(int id, String name, Asn<T> item) {
        return new Ie<>(id, name, Types.listOf(item, 1, 0xFFFF));
    }
}
