package org.cellbroadcast.sbcap;

import static org.cellbroadcast.aper.Types.FLAG;
import static org.cellbroadcast.aper.Types.integer;
import static org.cellbroadcast.aper.Types.octets;

import java.util.List;
import org.cellbroadcast.aper.Asn;
import org.cellbroadcast.aper.Diagnostics;
import org.cellbroadcast.aper.Ie;
import org.cellbroadcast.aper.Types;
import org.cellbroadcast.area.CellId;
import org.cellbroadcast.area.EmergencyArea;
import org.cellbroadcast.area.RadioNode;
import org.cellbroadcast.area.Target;
import org.cellbroadcast.area.TrackingArea;
import org.cellbroadcast.cbs.DataCodingScheme;
import org.cellbroadcast.cbs.MessageIdentifier;
import org.cellbroadcast.cbs.Octets;
import org.cellbroadcast.cbs.SerialNumber;
import org.cellbroadcast.pws.Elements;

/** The information elements of SBc-AP (TS 29.168 4.4.5 and 4.4.7), by id. */
public final class Ies {
    public static final Ie<Cause> CAUSE = new Ie<>(1, "Cause", integer(0, 255).map(Cause::new, Cause::value));
    public static final Ie<Diagnostics> DIAGNOSTICS = new Ie<>(2, "Criticality-Diagnostics", Diagnostics.TYPE);
    public static final Ie<DataCodingScheme> DATA_CODING_SCHEME =
            new Ie<>(3, "Data-Coding-Scheme", Elements.DATA_CODING_SCHEME);
    public static final Ie<MessageIdentifier> MESSAGE_IDENTIFIER =
            new Ie<>(5, "Message-Identifier", Elements.MESSAGE_IDENTIFIER);
    public static final Ie<Integer> NUMBER_OF_BROADCASTS =
            new Ie<>(7, "Number-of-Broadcasts-Requested", integer(0, 0xFFFF));
    public static final Ie<Integer> REPETITION_PERIOD = new Ie<>(10, "Repetition-Period", integer(0, 4096));
    public static final Ie<SerialNumber> SERIAL_NUMBER = new Ie<>(11, "Serial-Number", Elements.SERIAL_NUMBER);
    public static final Ie<List<TrackingArea>> TAIS = list(14, "List-of-TAIs", SbcapTypes.TAI_ITEM, 0xFFFF);
    public static final Ie<List<Target>> WARNING_AREA = new Ie<>(15, "Warning-Area-List", SbcapTypes.WARNING_AREA);
    public static final Ie<Octets> CONTENT = new Ie<>(16, "Warning-Message-Content", octets(1, 9600));
    static final Ie<Octets> SECURITY_INFORMATION = new Ie<>(17, "Warning-Security-Information", octets(50, 50));
    public static final Ie<Integer> WARNING_TYPE = new Ie<>(18, "Warning-Type", Types.octetNumber(2));
    static final Ie<Octets> OMC_ID = new Ie<>(19, "Omc-Id", octets(1, 20));
    public static final Ie<Boolean> CONCURRENT = new Ie<>(20, "Concurrent-Warning-Message-Indicator", FLAG);
    public static final Ie<Integer> EXTENDED_PERIOD =
            new Ie<>(21, "Extended-Repetition-Period", integer(4096, 131_071));
    public static final Ie<List<TrackingArea>> UNKNOWN_TAIS =
            list(22, "Unknown-Tracking-Area-List", SbcapTypes.TAI_ITEM, 0xFFFF);
    public static final Ie<AreaReport> SCHEDULED_AREA =
            new Ie<>(23, "Broadcast-Scheduled-Area-List", AreaReport.SCHEDULED);
    public static final Ie<Boolean> SEND_WRITE_INDICATION = new Ie<>(24, "Send-Write-Replace-Warning-Indication", FLAG);
    public static final Ie<AreaReport> CANCELLED_AREA =
            new Ie<>(25, "Broadcast-Cancelled-Area-List", AreaReport.CANCELLED);
    public static final Ie<Boolean> SEND_STOP_INDICATION = new Ie<>(26, "Send-Stop-Warning-Indication", FLAG);
    public static final Ie<Boolean> STOP_ALL = new Ie<>(27, "Stop-All-Indicator", FLAG);
    public static final Ie<RadioNode> ENB = new Ie<>(28, "Global-ENB-ID", SbcapTypes.ENB);
    public static final Ie<List<RadioNode>> EMPTY_AREA = list(29, "Broadcast-Empty-Area-List", SbcapTypes.ENB, 256);
    public static final Ie<List<CellId>> RESTARTED_CELLS = list(30, "Restarted-Cell-List", SbcapTypes.ECGI, 256);
    public static final Ie<List<TrackingArea>> RESTARTED_TAIS =
            list(31, "List-of-TAIs-Restart", SbcapTypes.TAI_ITEM, 2048);
    public static final Ie<List<EmergencyArea>> RESTARTED_EAIS = list(32, "List-of-EAIs-Restart", Elements.EAI, 256);
    public static final Ie<List<CellId>> FAILED_CELLS = list(33, "Failed-Cell-List", SbcapTypes.ECGI, 256);
    public static final Ie<List<TrackingArea>> TAIS_5GS = list(34, "List-of-5GS-TAIs", SbcapTypes.TAI_5GS, 2048);
    public static final Ie<List<Target>> WARNING_AREA_5GS =
            new Ie<>(35, "Warning-Area-List-5GS", SbcapTypes.WARNING_AREA_5GS);
    public static final Ie<RadioNode> RAN_NODE = new Ie<>(36, "Global-RAN-Node-ID", SbcapTypes.RAN_NODE);
    public static final Ie<RadioNode> GNB = new Ie<>(37, "Global-GNB-ID", SbcapTypes.GNB);
    public static final Ie<Boolean> RAT_SELECTOR = new Ie<>(38, "RAT-Selector-5GS", FLAG);
    public static final Ie<List<TrackingArea>> UNKNOWN_TAIS_5GS =
            list(39, "Unknown-5GS-Tracking-Area-List", SbcapTypes.TAI_5GS, 2048);
    public static final Ie<AreaReport> SCHEDULED_AREA_5GS =
            new Ie<>(40, "Broadcast-Scheduled-Area-List-5GS", AreaReport.SCHEDULED_5GS);
    public static final Ie<AreaReport> CANCELLED_AREA_5GS =
            new Ie<>(41, "Broadcast-Cancelled-Area-List-5GS", AreaReport.CANCELLED_5GS);
    public static final Ie<List<RadioNode>> EMPTY_AREA_5GS =
            list(42, "Broadcast-Empty-Area-List-5GS", SbcapTypes.RAN_NODE, 0xFFFF);
    public static final Ie<List<CellId>> RESTARTED_CELLS_NR =
            list(43, "Restarted-Cell-List-NR", SbcapTypes.NCGI, 16_384);
    public static final Ie<List<CellId>> FAILED_CELLS_NR = list(44, "Failed-Cell-List-NR", SbcapTypes.NCGI, 16_384);
    public static final Ie<List<TrackingArea>> RESTARTED_TAIS_5GS =
            list(45, "List-of-5GS-TAI-for-Restart", SbcapTypes.TAI_5GS, 2048);
    public static final Ie<Octets> COORDINATES = new Ie<>(46, "Warning-Area-Coordinates", octets(1, 1024));
    public static final Ie<Boolean> TEST_FLAG = new Ie<>(47, "Test-Flag-5GS", FLAG);

    private Ies() {}

    private static <T> Ie<List<T>> list(int id, String name, Asn<T> item, int max) {
        return new Ie<>(id, name, Types.listOf(item, 1, max));
    }
}
