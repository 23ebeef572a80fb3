package org.cellbroadcast.sbcap;

import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.LongUnaryOperator;
import java.util.stream.LongStream;
import org.cellbroadcast.aper.Pdu;
import org.cellbroadcast.area.CellId;
import org.cellbroadcast.area.EmergencyArea;
import org.cellbroadcast.area.Footprint;
import org.cellbroadcast.area.Plmn;
import org.cellbroadcast.area.RadioNode;
import org.cellbroadcast.area.Route;
import org.cellbroadcast.area.Target;
import org.cellbroadcast.area.TargetSet;
import org.cellbroadcast.area.Technology;
import org.cellbroadcast.area.TrackingArea;
import org.cellbroadcast.cbs.MessageKey;
import org.cellbroadcast.cbs.Payload;
import org.cellbroadcast.cbs.TextEncoder;
import org.cellbroadcast.delivery.Request;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SbcapRequestEncoderTest {
    static final Plmn PLMN = Plmn.parse("310-410");
    private static final Payload PAYLOAD =
            new Payload(TextEncoder.of("en").encode("Test").content(), null);

    static Request.Write write(int identifier, int serial, int period, Footprint area) {
        Request.Ticket ticket = new Request.Ticket(1, new UUID(0, 0), "pool", "peer", 0);
        return new Request.Write(ticket, MessageKey.of(identifier, serial), area, PAYLOAD, period, 5, null);
    }

    /** Three cells to an eNB. */
    static Footprint cells(int enbs, LongUnaryOperator tacOfEci) {
        TargetSet cells = TargetSet.ofKeys(LongStream.range(0, 3L * enbs)
                .map(i -> CellId.lte(PLMN, (i / 3) << 8 | i % 3).key()));
        return Footprint.of(
                cells,
                key -> new Route(
                        TrackingArea.of(Technology.LTE, PLMN, tacOfEci.applyAsLong(new CellId(key).number())), null));
    }

    private static List<Pdu> pdus(Request request, int maxPduBytes) {
        SbcapRequestEncoder encoder = new SbcapRequestEncoder(true, maxPduBytes, SbcapLink.Node.MME, null);
        return encoder.split(request).stream()
                .map(part -> encoder.pdu(request, part).build())
                .toList();
    }

    @ParameterizedTest
    @ValueSource(ints = {512, 1000, 16_000, 16_400, 70_000, 1_000_000})
    void partsFitAndHoldEveryCellOnceAndNoEnbIsCut(int maxPduBytes) {
        // Some eNBs have a cell in another tracking area.
        Footprint area = cells(25_000, eci -> eci % 1793 == 0 ? 7 : (eci >> 8) % 97);

        List<Pdu> pdus = pdus(write(4371, 1, 60, area), maxPduBytes);

        Set<RadioNode> earlier = new HashSet<>();
        List<Target> all = new ArrayList<>();
        for (Pdu pdu : pdus) {
            TargetSet cells = TargetSet.of(pdu.get(Ies.WARNING_AREA));
            assertThat(pdu.encode().length()).isLessThanOrEqualTo(maxPduBytes);
            assertThat(Set.copyOf(pdu.get(Ies.TAIS)))
                    .isEqualTo(cells.keys()
                            .mapToObj(key ->
                                    area.routeAt(area.targets().indexOf(key)).trackingArea())
                            .collect(toSet()));
            assertThat(cells.keys()
                            .mapToObj(key -> RadioNode.macroEnbOf(new CellId(key)))
                            .distinct())
                    .allMatch(earlier::add);
            all.addAll(pdu.get(Ies.WARNING_AREA));
        }
        assertThat(all).hasSize(area.size());
        assertThat(TargetSet.of(all)).isEqualTo(area.targets());
    }

    @Test
    void trackingAreasThatFitAreNotCut() {
        List<Pdu> pdus = pdus(write(4371, 1, 60, cells(3000, eci -> (eci >> 8) % 10)), 16_000);

        assertThat(pdus).hasSize(5);
        assertThat(pdus.stream().flatMap(pdu -> pdu.get(Ies.TAIS).stream()))
                .hasSize(10)
                .doesNotHaveDuplicates();
    }

    @Test
    void eachKindOfTargetHasItsOwnPartAndOnlyKnownRoutesAreNamed() {
        TrackingArea tai = TrackingArea.of(Technology.LTE, PLMN, 9);
        Footprint area = Footprint.of(TargetSet.of(CellId.lte(PLMN, 1), tai, new EmergencyArea(5)));

        assertThat(pdus(write(4371, 1, 60, area), 16_000))
                .extracting(pdu -> pdu.list(Ies.TAIS), pdu -> pdu.get(Ies.WARNING_AREA))
                .containsExactly(
                        tuple(List.of(), List.of(CellId.lte(PLMN, 1))),
                        tuple(List.of(tai), List.of(tai)),
                        tuple(List.of(), List.of(new EmergencyArea(5))));
    }

    @Test
    void anEmptyAreaSendsNothing() {
        assertThat(pdus(write(4371, 1, 60, Footprint.EMPTY), 16_000)).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"4095, 4095,", "4096, 4095, 4096", "131071, 4095, 131071"})
    void aLongPeriodGoesInTheExtendedIe(int period, int plain, Integer extended) {
        Pdu pdu = pdus(write(4371, 1, period, cells(1, eci -> 1)), 16_000).get(0);

        assertThat(pdu.get(Ies.REPETITION_PERIOD)).isEqualTo(plain);
        assertThat(pdu.find(Ies.EXTENDED_PERIOD)).isEqualTo(Optional.ofNullable(extended));
    }

    @Test
    void aTsunamiWithAlertAndPopupIs0380AndNotConcurrent() {
        Pdu pdu = pdus(write(4353, 0x7010, 60, cells(1, eci -> 1)), 16_000).get(0);

        assertThat(pdu.encode().toString()).contains("0012" + "40" + "02" + "0380");
        assertThat(pdu.has(Ies.CONCURRENT)).isFalse();
    }
}
