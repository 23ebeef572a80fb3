package org.cellbroadcast.warning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.UUID;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cellbroadcast.area.CellId;
import org.cellbroadcast.area.Footprint;
import org.cellbroadcast.area.TargetSet;
import org.cellbroadcast.cbs.EtwsFlags;
import org.cellbroadcast.cbs.GeographicalScope;
import org.cellbroadcast.cbs.MessageIdentifier;
import org.cellbroadcast.cbs.Payload;
import org.cellbroadcast.cbs.SerialNumber;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SerialsTest implements SerialRegister {
    private static final Instant NOW = Instant.parse("2027-01-15T10:00:00Z");
    private static final Footprint HERE = Footprint.of(TargetSet.of(CellId.parse("lte:001-01-1")));
    private static final Footprint THERE = Footprint.of(TargetSet.of(CellId.parse("lte:001-01-2")));

    private final List<Use> uses = new ArrayList<>();
    private final Findings findings = new Findings();
    private final Random random = new Random(1);

    @Override
    public List<Use> uses(MessageIdentifier identifier, Instant releasedAfter) {
        return uses.stream()
                .filter(use -> use.releasedAt() == null || use.releasedAt().isAfter(releasedAfter))
                .toList();
    }

    @Override
    public Footprint reachOf(UUID broadcast) {
        return HERE;
    }

    private void used(int code, int update, Integer secondsAgo) {
        uses.add(new Use(
                UUID.randomUUID(),
                SerialNumber.of(GeographicalScope.PLMN, code, update),
                secondsAgo == null ? null : NOW.minusSeconds(secondsAgo)));
    }

    private SerialNumber allocate(int identifier, GeographicalScope scope, Integer code, Footprint area) {
        MessageIdentifier mi = new MessageIdentifier(identifier);
        Proposal proposal = new Proposal(
                "en",
                "en",
                null,
                mi,
                Payload.NONE,
                area,
                Catchment.NONE,
                null,
                scope,
                mi.isEtws() ? new EtwsFlags(true, false) : null,
                code,
                false);
        return new Serials(this, random, NOW).allocate(UUID.randomUUID(), proposal, null, Set.of(), findings);
    }

    private SerialNumber allocate(Integer code) {
        return allocate(4371, GeographicalScope.PLMN, code, HERE);
    }

    @Test
    void aFreshRegisterStartsAnywhere() {
        assertThat(Stream.generate(() -> allocate(null)).limit(20).distinct())
                .hasSizeGreaterThan(15)
                .allMatch(serial -> serial.updateNumber() == 0);
    }

    @Test
    void aCodeRestsFor24Hours() {
        IntStream.range(0, 1024).forEach(code -> used(code, 0, code == 700 ? 86_400 : 86_399));

        assertThat(allocate(null)).isEqualTo(SerialNumber.of(GeographicalScope.PLMN, 700, 0));
    }

    @Test
    void whenAllCodesAreRecentAnUnusedUpdateNumberIsTakenAndThenTheOldestPair() {
        IntStream.range(0, 1024 * 16)
                .filter(pair -> pair != 5 * 16 + 9)
                .forEach(pair -> used(pair / 16, pair % 16, pair == 77 * 16 + 3 ? 9000 : 60));
        assertThat(allocate(null)).isEqualTo(SerialNumber.of(GeographicalScope.PLMN, 5, 9));
        assertThat(findings.notices()).isEmpty();

        used(5, 9, 1);

        assertThat(allocate(null)).isEqualTo(SerialNumber.of(GeographicalScope.PLMN, 77, 3));
        assertThat(findings.notices()).singleElement().asString().contains("oldest");
    }

    @ParameterizedTest
    @CsvSource({"4371, 1024, 1023", "4352, 256, 767", "4415, 256, 767"})
    void onlyAllCodesLiveAtOnceIsARefusal(int identifier, int codes, int last) {
        IntStream.range(0, codes - 1).forEach(code -> used(code, 0, null));
        assertThat(allocate(identifier, GeographicalScope.PLMN, null, HERE).messageCode())
                .isEqualTo(last);

        used(codes - 1, 0, null);

        assertThatThrownBy(() -> allocate(identifier, GeographicalScope.PLMN, null, HERE))
                .hasMessageContaining("all " + codes + " message codes");
    }

    @Test
    void aPinnedCodeTakesItsNextUpdateNumberUntilNoneIsLeft() {
        IntStream.range(0, 15).forEach(update -> used(9, update, 60));
        assertThat(allocate(9).updateNumber()).isEqualTo(15);

        used(9, 15, 60);

        assertThat(catchThrowableOfType(Refusal.class, () -> allocate(9)).isConflict())
                .isTrue();
    }

    @Test
    void aLivePinnedCodeIsTakenOnlyWithinItsScope() {
        uses.add(new Use(UUID.randomUUID(), SerialNumber.of(GeographicalScope.CELL, 9, 0), null));

        assertThat(allocate(4371, GeographicalScope.CELL, 9, THERE).messageCode())
                .isEqualTo(9);
        assertThatThrownBy(() -> allocate(4371, GeographicalScope.CELL, 9, HERE))
                .hasMessageContaining("holds code 9");
    }
}
