package org.cellbroadcast.warning;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.UUID;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cellbroadcast.area.Area;
import org.cellbroadcast.area.Cell;
import org.cellbroadcast.area.CellId;
import org.cellbroadcast.area.EmergencyArea;
import org.cellbroadcast.area.Fence;
import org.cellbroadcast.area.Inventory;
import org.cellbroadcast.area.Plmn;
import org.cellbroadcast.area.Technology;
import org.cellbroadcast.area.TrackingArea;
import org.cellbroadcast.cbs.GeographicalScope;
import org.cellbroadcast.cbs.MessageIdentifier;
import org.cellbroadcast.cbs.MessageKey;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DisplayTableTest {
    private static final DisplayTable ANDROID = DisplayTable.android();
    private static final Instant NOW = Instant.parse("2027-01-15T10:00:00Z");

    private final Findings findings = new Findings();

    /** Has one cell for each MCC that is listed. */
    private static Inventory inventory(String mccs) {
        List<String> all = mccs == null ? List.of() : List.of(mccs.split(" "));
        return new Inventory(IntStream.range(0, all.size())
                .mapToObj(i -> {
                    Plmn plmn = new Plmn(all.get(i), "0" + i % 2);
                    return new Cell(CellId.lte(plmn, i), TrackingArea.of(Technology.LTE, plmn, 1), null);
                })
                .toList());
    }

    /** The words are a name, a number, or CAP's three values. */
    private static Draft draft(String words, Area area, String... texts) {
        String[] triple = words.split(" ");
        Classification asked = triple.length == 3
                ? new Classification(null, triple[0], triple[1], triple[2], null)
                : words.matches("\\d+")
                        ? new Classification(null, null, null, null, Integer.valueOf(words))
                        : Classification.of(words);
        return new Draft(
                asked,
                IntStream.range(0, texts.length)
                        .mapToObj(i -> new Draft.Text(i, i == 0 ? "en" : "fr", texts[i], null, null, null, false))
                        .toList(),
                null,
                area,
                new Timing(60, 0, null, NOW.plusSeconds(3600)),
                Draft.Options.DEFAULT);
    }

    private List<Proposal> compose(Draft draft, DisplayTable table, Inventory inventory) {
        Policy policy = new Policy(Set.of("en"), GeographicalScope.PLMN, false, Fence.Limits.WEA, table);
        List<Proposal> proposals = Composer.compose(draft, policy, inventory, NOW, findings);
        findings.refuseIfFaulty();
        return proposals;
    }

    private Warning.Occasion occasion() {
        return new Warning.Occasion(
                NOW, new Serials(SerialRegister.NONE, new Random(1), NOW), UUID::randomUUID, findings);
    }

    /** Returns the identifiers, and leaves the notices in the findings. */
    private List<Integer> send(String words, Area area, DisplayTable table, Inventory inventory) {
        Draft draft = draft(words, area, "Flood", "Crue");
        Warning warning = Warning.issue(compose(draft, table, inventory), draft.timing(), occasion());
        warning.current().forEach(it -> table.notice(it.broadcast(), inventory, findings));
        return keysOf(warning).stream().map(it -> it.identifier().value()).toList();
    }

    private static List<MessageKey> keysOf(Warning warning) {
        return warning.current().stream().map(it -> it.broadcast().key()).toList();
    }

    @ParameterizedTest
    @CsvSource({
        "eu-level-2, 262, 4372, 4385,",
        "extreme, 232, 4372, 4385,",
        "eu-level-3, 262, 4378, 4391,",
        "Extreme Immediate Observed, 262, 4372, 4385,",
        "Extreme Expected Observed, 262, 4378, 4391,",
        "Severe Expected Likely, 242, 4376, 4389,",
        "Severe Expected Likely, 310, 4378, 4391,",
        "severe, 238, 4373, 4386,",
        "extreme, 999, 4371, 4384,",
        "extreme-immediate-observed, 262, 4371, 4384, 'MCC 262 do not display identifier 4371. Of the same level they display 4372.'",
        "4375, 262, 4375, 4388, identifier 4375",
        "kpas-class-1, 262, 4371, 4384, identifier 4371",
        "severe, 214, 4375, 4388, identifier 4375",
        "presidential, 724, 4370, 4383, identifier 4370",
        "public-safety, 999, 4396, 4397, MCC 999 do not display identifier 4396",
        "exercise, 262, 4381, 4394,",
        "extreme, 262 234, 4372, 4385,",
        "extreme, 262 262 208, 4372, 4385, MCC 208 do not display identifier 4372",
        "extreme, 262 208, 4371, 4384, MCC 262 do not display identifier 4371",
        "extreme, , 4371, 4384,",
        "public-safety, , 4396, 4397,"
    })
    void aLevelTakesTheIdentifierThatMostCellsDisplay(String asked, String mccs, int main, int twin, String notice) {
        assertThat(send(asked, Area.WHOLE_NETWORK, ANDROID, inventory(mccs))).containsExactly(main, twin);

        if (notice == null) {
            assertThat(findings.notices()).isEmpty();
        } else {
            assertThat(findings.notices()).singleElement().asString().contains(notice);
        }
    }

    @Test
    void noLevelEverMovesToAnother() {
        for (int mcc = 200; mcc < 750; mcc++) {
            Inventory inventory = inventory("" + mcc);
            assertThat(send("extreme", Area.WHOLE_NETWORK, ANDROID, inventory).get(0))
                    .isBetween(4371, 4372);
            assertThat(send("severe", Area.WHOLE_NETWORK, ANDROID, inventory).get(0))
                    .isBetween(4373, 4378);
        }
    }

    @Test
    void theCountryIsThatOfTheAreaOrElseOfTheInventoryOrElseOfTheOperator() {
        DisplayTable german = ANDROID.atHomeIn(List.of(Plmn.parse("262-01")));
        Area emergencyArea = Area.of(new EmergencyArea(7));
        Area inAustria = Area.of(TrackingArea.of(Technology.LTE, Plmn.parse("232-05"), 9));

        assertThat(send("extreme", inAustria, ANDROID, inventory("208"))).startsWith(4372);
        assertThat(send("extreme", emergencyArea, ANDROID, inventory("262"))).startsWith(4372);
        assertThat(send("extreme", emergencyArea, german, inventory("208"))).startsWith(4371);
        assertThat(send("extreme", Area.WHOLE_NETWORK, german, Inventory.EMPTY)).startsWith(4372);
    }

    @Test
    void anOperatorsRowsReplaceOursAndSayNothingOfOtherIdentifiers() {
        DisplayTable own = ANDROID.with("262, 208: 4370,4371 4376-4377; default: 4370");

        assertThat(send("extreme", Area.WHOLE_NETWORK, own, inventory("262"))).startsWith(4371);
        assertThat(send("severe", Area.WHOLE_NETWORK, own, inventory("208"))).startsWith(4376);
        assertThat(send("severe", Area.WHOLE_NETWORK, own, inventory("232"))).startsWith(4378);
        assertThat(IntStream.of(4370, 4371, 4383, 4401, 919).filter(it -> own.hides("999", new MessageIdentifier(it))))
                .containsExactly(4371);
    }

    @ParameterizedTest
    @CsvSource({
        "262 4370, not a row",
        "26: 4370, neither an MCC",
        "262: 4378-4373, nor a range",
        "262: 70000, nor a range",
        "262: x, nor a range"
    })
    void aFaultyRowIsRefused(String rows, String cause) {
        assertThatThrownBy(() -> ANDROID.with(rows)).hasMessageContaining(cause);
    }

    @ParameterizedTest
    @CsvSource({
        "extreme, false, eu-level-2, true, Flood, kept",
        "extreme, true, extreme, false, Flood, kept",
        "Severe Expected Observed, true, Severe Expected Observed, false, Flood, kept",
        "extreme-immediate-observed, true, extreme, true, Flood, kept",
        "extreme, false, extreme, true, Storm, 4372",
        "extreme, false, severe, true, Flood, 4378",
        "extreme, true, 4371, true, Flood, 4371",
        "Extreme Immediate Likely, false, Extreme Immediate Observed, false, Flood, 4371",
        "4372, false, extreme, false, Flood, 4371"
    })
    void anUnchangedTextKeepsItsIdentifierUnlessItsCategoryChanges(
            String first, boolean tableAtFirst, String next, boolean tableNext, String text, String outcome) {
        Inventory germany = inventory("262");
        Draft sent = draft(first, Area.WHOLE_NETWORK, "Flood");
        Warning before = Warning.issue(
                compose(sent, tableAtFirst ? ANDROID : DisplayTable.NONE, germany), sent.timing(), occasion());
        Draft update = draft(next, Area.WHOLE_NETWORK, text, "Crue");
        List<Proposal> proposals = AskedIdentifiers.of(update)
                .continuing(
                        compose(update, tableNext ? ANDROID : DisplayTable.NONE, germany),
                        before,
                        AskedIdentifiers.of(sent));

        MessageKey after =
                keysOf(before.update(proposals, update.timing(), occasion())).get(0);

        assertThat(
                        after.equals(keysOf(before).get(0))
                                ? "kept"
                                : after.identifier().toString())
                .isEqualTo(outcome);
    }

    @Test
    @Tag("shared")
    void theTableSaysWhatWasMeasured() throws IOException {
        List<String> rows = Files.readAllLines(Path.of("../../shared/handsets/android-shown.csv"));
        List<Integer> tried = Stream.of(
                        IntStream.rangeClosed(4352, 4356),
                        IntStream.rangeClosed(4370, 4382),
                        IntStream.of(4396, 4398, 4404, 6400))
                .flatMap(IntStream::boxed)
                .toList();

        assertThat(rows.subList(1, rows.size())).hasSizeGreaterThan(50).allSatisfy(row -> {
            String[] fields = row.replace("default", "999").split(",");
            assertThat(tried.stream()
                            .filter(it -> !ANDROID.hides(fields[0], new MessageIdentifier(it)))
                            .map(String::valueOf)
                            .collect(joining(" ")))
                    .isEqualTo(fields[1]);
        });
    }
}
