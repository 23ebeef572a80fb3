package org.cellbroadcast.bench;

import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.cellbroadcast.aper.Pdu;
import org.cellbroadcast.area.Area;
import org.cellbroadcast.area.Footprint;
import org.cellbroadcast.area.Inventory;
import org.cellbroadcast.area.TargetSet;
import org.cellbroadcast.cbs.MessageKey;
import org.cellbroadcast.cbs.Octets;
import org.cellbroadcast.pws.Ran;
import org.cellbroadcast.pws.Splitter;
import org.cellbroadcast.sbcap.Ies;
import org.cellbroadcast.sbcap.Sbcap;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** The parts that a large warning spends its time in, for JMH. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Fork(
        value = 1,
        jvmArgs = {"-Xms1g", "-Xmx1g", "-XX:+AlwaysPreTouch"})
@Warmup(iterations = 5, time = 1)
@Measurement(iterations = 8, time = 1)
public class Micro {
    @Param({"100000", "1000000"})
    public int cells;

    private Inventory inventory;
    private Area area;
    private Footprint half;
    private TargetSet everyOther;
    private List<Octets> pdus;

    @Setup
    public void build() {
        Grid grid = new Grid(cells);
        inventory = new Inventory(IntStream.range(0, cells).mapToObj(grid::cell).toList());
        area = Area.of(grid.half());
        half = select();
        everyOther = inventory.ids().filter(key -> (key >> 8) % 2 == 0);
        pdus = splitAndEncode();
    }

    @Benchmark
    public Footprint select() {
        return inventory.resolve(area).footprint();
    }

    @Benchmark
    public TargetSet unionAndMinus() {
        return half.targets().union(everyOther).minus(half.targets());
    }

    @Benchmark
    public List<Octets> splitAndEncode() {
        return new Splitter(15_800, Splitter.MAX_ITEMS)
                .split(half, Ran.ENB).stream()
                        .map(part -> Sbcap.about(MessageKey.of(4371, 1), Sbcap.STOP_REQUEST)
                                .set(Ies.TAIS, part.trackingAreas())
                                .set(Ies.WARNING_AREA, part.warningArea())
                                .build()
                                .encode())
                        .toList();
    }

    @Benchmark
    public List<Pdu> decode() {
        return pdus.stream().map(Sbcap.PROTOCOL::decode).toList();
    }
}
