package org.cellbroadcast.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import org.cellbroadcast.server.Server;
import org.cellbroadcast.sim.Layout;
import org.cellbroadcast.sim.Simulator;
import org.cellbroadcast.sim.radio.Order;
import org.cellbroadcast.testing.Rest;
import org.cellbroadcast.testing.ServerTest;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.springframework.context.ConfigurableApplicationContext;
import tools.jackson.databind.JsonNode;

/** The server under test leads, and a second one in this process is asked. */
class TwoServersTest extends ServerTest {
    @Override
    protected Simulator simulate(Layout sample) {
        return super.simulate(sample.with(Layout.Radio.LTE, Layout.Radio.GSM));
    }

    /** Each renewal looks ten minutes old, as it does for a moment when the database's clock steps forward. */
    @BeforeEach
    void ageTheLease() {
        DATABASE.jdbc().execute("""
        CREATE FUNCTION age_lease() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN NEW.until = NEW.until - interval '10 min'; RETURN NEW; END $$;
        CREATE TRIGGER aged BEFORE UPDATE OF until ON leader FOR EACH ROW EXECUTE FUNCTION age_lease()""");
    }

    @AfterEach
    void leaveTheLease() {
        DATABASE.jdbc().execute("DROP FUNCTION age_lease CASCADE");
    }

    @Test
    void aServerThatDoesNotLeadServesEverythingAndFollowsEveryChange() {
        try (ConfigurableApplicationContext second = startServer()) {
            Rest other = new Rest(Server.urlOf(second), KEY);
            assertThat(second.getBean(Leadership.class).leads()).isFalse();
            Rest.eventually(() -> other.get("/actuator/health/readiness"));

            JsonNode sent = other.call("POST", "/warnings?wait=30", flood("")).expect(201);
            assertThat(sent.at("/delivery/pending").asInt()).isZero();
            assertThat(shown()).containsExactly(FLOOD);
            assertThat(other.get("/peers").findValuesAsString("state")).containsOnly("up");
            other.call("DELETE", "/peers/north-1", null).expectProblem(409, "name");
            assertThat(other.get("/peers/north-2g-1/load").findValuesAsString("load"))
                    .hasSize(60);

            other.call("DELETE", "/peers/south-2", null);
            Rest.eventually(
                    () -> assertThat(rest.call("GET", "/peers/south-2", null).status())
                            .isEqualTo(404));
            Rest viewer = new Rest(
                    other.url(),
                    rest.call("POST", "/keys", "{'role': 'viewer', 'name': 'passing'}")
                            .expect(201)
                            .path("key")
                            .asString());
            Rest.eventually(() -> viewer.get("/me"));
            rest.call("DELETE", "/keys/passing", null);
            Rest.eventually(() -> viewer.call("GET", "/me", null).expect(401));
            rest.putCells("?mode=merge", "radio,mcc,mnc,area,cell\nLTE,310,410,9,9\n")
                    .expect(200);
            Rest.eventually(
                    () -> assertThat(other.items("/cells?cell=lte:310-410-9")).hasSize(1));
        }
    }

    @Test
    void whatAFormerLeaderMayHaveSentLateIsStoppedAgain() {
        String warning = send(flood(""));
        Order write = network.node("north-1").orders().get(0);
        rest.call("POST", warning + "/cancel?wait=30", null).expect(200);
        network.radio().carryOut("north", write);
        assertThat(serialsOnAir()).isNotEmpty();

        DATABASE.jdbc()
                .update(
                        "INSERT INTO doubts SELECT id FROM broadcasts WHERE warning_id = ?::uuid",
                        warning.replace("/warnings/", ""));

        Rest.eventually(() -> assertThat(serialsOnAir()).isEmpty());
    }
}
