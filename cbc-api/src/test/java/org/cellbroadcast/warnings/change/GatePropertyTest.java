package org.cellbroadcast.warnings.change;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.cellbroadcast.cbs.MessageKey;
import org.cellbroadcast.cbs.WarningType;
import org.cellbroadcast.sim.radio.OnAir;
import org.cellbroadcast.testing.Rest;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

/**
 * Plays random acts of keys with random limits, and judges each by what it changes on the simulated air. The rules are
 * stated here afresh, in terms of what a cell transmits, and use none of the server's own.
 */
class GatePropertyTest extends GateScenario {
    private static final int HISTORIES = Integer.getInteger("cbc.gate.histories", 10);
    private static final int ACTS = 45;
    private static final Map<Integer, String> CATEGORIES = Map.of(
            4371,
            "extreme",
            4372,
            "extreme",
            4375,
            "severe",
            4378,
            "severe",
            4379,
            "amber",
            4352,
            "earthquake",
            4353,
            "tsunami",
            4354,
            "earthquake-tsunami",
            4356,
            "etws-other");

    /** Both halves of an earthquake and tsunami warning need approval here. */
    private static final Set<Integer> NEED_APPROVAL = Set.of(4378, 4379, 4352, 4353, 4354);

    /** A message in the watched cell of a tracking area. */
    private record Carried(int area, MessageKey key, WarningType type, String warning) {
        /** Its own identifier, and the one that goes with the emergency that phones name. */
        Stream<Integer> identifiers() {
            return Stream.concat(
                    Stream.of(key.identifier().value()), Stream.ofNullable(type).map(it -> 4352 + it.type()));
        }
    }

    private final Set<String> seen = new TreeSet<>();

    @Test
    void whatAKeyPutsOnOrTakesOffTheAirIsWithinItsLimitsAndApprovedWhereItMustBe() {
        for (int seed = 0; seed < HISTORIES; seed++) {
            play(seed);
            liveWarnings()
                    .forEach(
                            it -> rest.call("POST", "/warnings/" + it.path("id").asString() + "/cancel", null));
        }

        assertThat(seen)
                .as("the histories must get somewhere by every way")
                .contains(
                        "send on",
                        "send off",
                        "send 403",
                        "update on",
                        "update off",
                        "update 403",
                        "cancel off",
                        "cancel 403",
                        "approve on",
                        "approve off",
                        "approve 403",
                        "campaign on",
                        "campaign 403",
                        "campaign approve on",
                        "campaign cancel off",
                        "cap Alert on",
                        "cap Update on",
                        "cap Update 403",
                        "cap Cancel off");
    }

    private void play(int seed) {
        RandomActs acts = new RandomActs(seed, rest, CLOCK);
        Set<Carried> before = settledAir();
        List<JsonNode> live = List.of();
        for (int step = 0; step < ACTS; step++) {
            CLOCK.pass(2);
            RandomActs.Act act = acts.next(live);
            int versions = count("warning_versions");
            Rest.Answer answer = acts.perform(act);
            String story = "seed %d, act %d: %s, answered by %s".formatted(seed, step, act, answer.text());
            assertThat(answer.status()).as(story).isIn(200, 201, 403, 409, 422);
            seen.add(act.kind() + " " + answer.status());
            if (answer.status() >= 400) {
                assertThat(count("warning_versions")).as(story).isEqualTo(versions);
                continue;
            }
            Set<Carried> after = settledAir();
            List<RandomActs.Key> responsible = Stream.concat(
                            Stream.of(act.key()), act.proposers().stream().map(acts::named))
                    .toList();
            for (Carried changed :
                    Stream.concat(minus(after, before), minus(before, after)).toList()) {
                boolean on = after.contains(changed);
                seen.add(act.kind() + (on ? " on" : " off"));
                String what = changed + (on ? " went on air; " : " went off air; ") + story;

                responsible.forEach(key -> assertWithinLimits(changed, key, what));
                if (on && changed.identifiers().anyMatch(NEED_APPROVAL::contains)) {
                    assertThat(act.proposers())
                            .as(what)
                            .isNotEmpty()
                            .doesNotContain(act.key().name());
                }
            }
            live = liveWarnings();
            before = after;
        }
    }

    private static void assertWithinLimits(Carried changed, RandomActs.Key key, String what) {
        assertThat(key.areas()).as(what).contains(changed.area());
        assertThat(key.categories())
                .as(what)
                .containsAll(changed.identifiers().map(CATEGORIES::get).toList());
        if (key.ownOnly()) {
            assertThat(at("/warnings/" + changed.warning(), "/owner")).as(what).isEqualTo(key.name());
        }
    }

    private static List<JsonNode> liveWarnings() {
        return Stream.of("active", "awaiting-approval")
                .flatMap(state -> rest.items("/warnings?state=" + state).stream())
                .toList();
    }

    /** Waits until the server has nothing left to do, and every watched cell carries just what the server says. */
    private Set<Carried> settledAir() {
        Set<Carried> air = new HashSet<>();
        Rest.eventually(() -> {
            air.clear();
            for (int area = 1; area <= AREAS; area++) {
                Map<MessageKey, String> warnings = new HashMap<>();
                for (JsonNode it : rest.items("/references?cell=" + cellIn(area))) {
                    assertThat(it.path("state").asString()).isEqualTo("broadcasting");
                    warnings.put(
                            MessageKey.of(
                                    it.path("messageIdentifier").asInt(),
                                    it.path("serialNumber").asInt()),
                            it.path("warning").asString());
                }
                List<OnAir> carried = network.radio().onAir(cellIn(area));
                assertThat(carried).extracting(OnAir::key).containsExactlyInAnyOrderElementsOf(warnings.keySet());
                for (OnAir it : carried) {
                    air.add(new Carried(area, it.key(), it.transmission().warningType(), warnings.get(it.key())));
                }
            }
        });
        return air;
    }

    private static Stream<Carried> minus(Set<Carried> all, Set<Carried> others) {
        return all.stream().filter(it -> !others.contains(it));
    }
}
