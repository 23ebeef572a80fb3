package org.cellbroadcast.clock;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import org.cellbroadcast.sim.Fault;
import org.cellbroadcast.sim.Layout;
import org.cellbroadcast.sim.Simulator;
import org.cellbroadcast.testing.Rest;
import org.cellbroadcast.testing.ServerTest;
import org.cellbroadcast.testing.SteppedClock;
import org.cellbroadcast.transport.Transport;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

/** The server's wall clock steps, and the network's does not. */
class ClockStepsTest extends ServerTest {
    private static final Duration TWO_HOURS = Duration.ofHours(2);
    private Duration stepped = Duration.ZERO;

    @Override
    protected Simulator simulate(Layout sample) {
        return new Simulator(sample, Simulator.Options.onLoopback(Transport.TCP), new SteppedClock());
    }

    @AfterEach
    void setTheClockRight() {
        CLOCK.step(stepped.negated());
    }

    /** Returns once the step has been reported. */
    private void step(Duration by) {
        String counter = "cbc_clock_steps_total{direction=\"" + (by.isNegative() ? "back" : "forward") + "\"}";
        beans(ClockWatch.class).get(0).watch();
        double before = metric(counter);
        stepped = stepped.plus(by);
        CLOCK.step(by);
        Rest.eventually(() -> assertThat(metric(counter)).isEqualTo(before + 1));
    }

    private static String in(String field, int minutes) {
        return "'" + field + "': '" + CLOCK.instant().plus(Duration.ofMinutes(minutes)) + "'";
    }

    private static String state(String warning) {
        return rest.get(warning).path("state").asString();
    }

    private void awaitOnAir(String warning) {
        int serial = serial(rest.get(warning));
        Rest.eventually(() -> assertThat(serialsOnAir()).containsExactly(serial));
        awaitCells(warning, "broadcasting", 30);
    }

    /** The reconciler forgets a finished message after two minutes. */
    @ParameterizedTest
    @ValueSource(ints = {0, 300})
    void afterAStepForwardAndBackStateAndAirAgreeAgain(int secondsBetween) {
        String active = send(flood(in("expiresAt", 60)));
        String scheduled = send(flood(saying("Later") + ", " + in("startsAt", 90)));

        step(TWO_HOURS);
        awaitOnAir(scheduled);
        Rest.eventually(
                () -> assertThat(count("broadcasts WHERE released_at IS NULL")).isOne());
        CLOCK.pass(secondsBetween);
        rest.call("POST", send(flood(saying("Meanwhile"))) + "/cancel?wait=30", null)
                .expect(200);
        step(TWO_HOURS.negated());

        assertThat(List.of(state(active), state(scheduled))).containsExactly("active", "scheduled");
        awaitOnAir(active);
        awaitCells(scheduled, "pending", 30);
        assertThat(count("broadcasts WHERE released_at IS NULL")).isEqualTo(2);
        assertThat(shown()).containsExactly(FLOOD, "Later", "Meanwhile");
        Rest.eventually(() -> assertThat(rest.items("/audit?action=clock.step&limit=2"))
                .extracting(entry -> entry.at("/detail/seconds").asInt())
                .containsExactly(-7200, 7200));
    }

    @Test
    void aWarningKeepsItsAirAndItsCountWhenTheClockStepsBackBeforeItsStart() {
        String warning = send(flood("'repetitionSeconds': 60, 'numberOfBroadcasts': 10"));

        step(TWO_HOURS.negated());

        Rest.eventually(() -> assertThat(state(warning)).isEqualTo("active"));
        awaitOnAir(warning);
        assertThat(shown()).containsExactly(FLOOD);
        CLOCK.pass(600);
        assertThat(state(warning)).isEqualTo("expired");
    }

    @Test
    void anEtwsWarningFromBeforeAStepBackGivesWayToOneFromAfterIt() {
        String first = send(flood("'category': 'earthquake'"));
        step(TWO_HOURS.negated());
        Rest.eventually(() -> assertThat(state(first)).isEqualTo("active"));

        awaitOnAir(send(flood("'category': 'tsunami'")));
    }

    @Test
    void anEtwsWarningGetsItsCellsBackFromOneThatStartedEarly() {
        String active = send(flood("'category': 'earthquake'"));
        String scheduled = send(flood("'category': 'tsunami', " + in("startsAt", 90)));
        step(TWO_HOURS);
        awaitOnAir(scheduled);
        awaitCells(active, "replaced", 30);

        step(TWO_HOURS.negated());

        awaitOnAir(active);
    }

    @Test
    void rateBucketsRefillAfterAStepBack() {
        Rest slow = key("'role': 'viewer', 'requestsPerSecond': 1");
        slow.get("/me");
        slow.call("GET", "/me", null).expect(429);

        step(TWO_HOURS.negated());
        CLOCK.pass(1);

        slow.get("/me");
    }

    @Test
    void aRetryKeepsItsTimeAfterAStepBack() {
        String warning = send(flood(""));
        network.nodes().forEach(node -> node.inject(Fault.refusing(9)));
        int asked = ordersToNorth();
        rest.call("POST", warning + "/cancel", null).expect(200);
        Rest.eventually(() -> assertThat(ordersToNorth()).isGreaterThanOrEqualTo(asked + 2));
        network.nodes().forEach(node -> node.inject(Fault.NONE));

        step(Duration.ofDays(-365));

        Rest.eventually(() -> {
            CLOCK.pass(1);
            assertThat(serialsOnAir()).isEmpty();
        });
    }

    private int ordersToNorth() {
        return network.node("north-1").orders().size()
                + network.node("north-2").orders().size();
    }

    @Test
    void aRecurringCampaignIsPlannedAnewAfterAStepForwardAndBack() {
        JsonNode made = rest.call(
                        "POST",
                        "/campaigns",
                        "{'name': 'stepped', 'recurrence': {'cron': '0 12 * * *', 'timeZone': 'UTC'}, 'warnings': ["
                                + flood("'category': 'exercise', 'numberOfBroadcasts': 1") + "]}")
                .expect(201);
        String campaign = "/campaigns/" + made.path("id").asString();
        try {
            step(Duration.ofDays(730));
            Rest.eventually(() ->
                    assertThat(rest.get(campaign).path("lastRun").asString()).isEqualTo("missed"));

            step(Duration.ofDays(-730));

            Rest.eventually(
                    () -> assertThat(rest.get(campaign).path("nextRunAt")).isEqualTo(made.path("nextRunAt")));
        } finally {
            rest.call("POST", campaign + "/cancel", null);
        }
    }
}
