package org.cellbroadcast.warnings.dispatch;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.UUID;
import org.cellbroadcast.area.CellId;
import org.cellbroadcast.testing.Rest;
import org.cellbroadcast.testing.ServerTest;
import org.junit.jupiter.api.Test;

/** Rows are taken out of the database, or put back as they were, under a running leader. */
class LostCommitsTest extends ServerTest {
    private static final String LOST = "cbc_lost_commits_total";

    private static String id(String warning) {
        return "'" + warning.replace("/warnings/", "") + "'";
    }

    /** The lock keeps a status from being stored in between. */
    private static void lose(String warning) {
        DATABASE.jdbc().execute("""
            DO $$ BEGIN
            LOCK deliveries;
            DELETE FROM deliveries USING broadcasts WHERE broadcast_id = id AND warning_id = ID;
            DELETE FROM broadcasts WHERE warning_id = ID;
            DELETE FROM warning_versions WHERE warning_id = ID;
            DELETE FROM warnings WHERE id = ID;
            END $$""".replace("ID", id(warning)));
    }

    @Test
    void aMessageWithNoRowIsStoppedAndReportedAndLaterStatusesAreStored() {
        double before = metric(LOST);
        String warning = send(flood(""));
        int serial = serial(rest.get(warning));

        lose(warning);

        Rest.eventually(() -> assertThat(serialsOnAir()).isEmpty());
        awaitCells(send(flood(saying("Next"))), "broadcasting", 30);
        Rest.eventually(() -> assertThat(rest.items("/audit?action=database.lost&limit=1"))
                .extracting(entry -> entry.path("detail"))
                .containsExactly(Rest.json(
                        "{'messageIdentifier': 4371, 'serialNumber': " + serial + ", 'outcome': 'stopped'}")));
        assertThat(metric(LOST)).isEqualTo(before + 1);
        assertThat(metric("cbc_chore_failing{chore=\"Storing the status of a message\"}"))
                .isZero();
    }

    @Test
    void aLostChangeIsUndoneOnAirAndTheNextOneTakesEffect() {
        CellId added = CellId.parse("lte:310-410-28161");
        String warning = send(flood(""));
        DATABASE.jdbc().execute("CREATE TABLE earlier AS SELECT * FROM broadcasts WHERE warning_id = " + id(warning));
        rest.call(
                        "PUT",
                        warning + "?wait=30",
                        flood("'area': {'trackingAreas': ['lte-ta:310-410-1', 'lte-ta:310-410-2']}"))
                .expect(200);
        assertThat(network.radio().onAir(added)).hasSize(1);

        DATABASE.jdbc()
                .execute("UPDATE broadcasts b SET revision = e.revision, extent = e.extent, catchment = e.catchment"
                        + " FROM earlier e WHERE b.id = e.id; DROP TABLE earlier");

        Rest.eventually(() -> assertThat(network.radio().onAir(added)).isEmpty());
        assertThat(serialsOnAir()).hasSize(1);
        rest.call("POST", warning + "/cancel", null).expect(200);
        Rest.eventually(() -> assertThat(serialsOnAir()).isEmpty());
    }

    @Test
    void aStatusThatCannotBeStoredHoldsUpNoOther() {
        String failing = "cbc_chore_failing{chore=\"Storing the status of a message\"}";
        String first = send(flood(""));
        UUID refused =
                DATABASE.jdbc().queryForObject("SELECT id FROM broadcasts WHERE warning_id = " + id(first), UUID.class);
        DATABASE.jdbc()
                .execute("ALTER TABLE deliveries ADD CONSTRAINT refusal CHECK (broadcast_id <> '" + refused
                        + "') NOT VALID");
        try {
            rest.call("POST", first + "/cancel", null).expect(200);
            Rest.eventually(() -> assertThat(metric(failing)).isOne());

            awaitCells(send(flood(saying("Next"))), "broadcasting", 30);
        } finally {
            DATABASE.jdbc().execute("ALTER TABLE deliveries DROP CONSTRAINT refusal");
        }
        awaitCells(first, "stopped", 30);
        Rest.eventually(() -> assertThat(metric(failing)).isZero());
    }
}
