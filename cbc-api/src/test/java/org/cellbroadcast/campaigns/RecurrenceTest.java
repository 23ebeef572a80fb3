package org.cellbroadcast.campaigns;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RecurrenceTest {
    @ParameterizedTest
    @CsvSource({
        "0 12 * * MON#1, 2027-01-15T10:00:00Z, 2027-02-01T11:00:00Z",
        "0 12 * * MON#1, 2027-03-01T11:00:00Z, 2027-04-05T10:00:00Z",
        // The clocks skip 02:30 in March, and show it twice in October.
        "30 2 * * *, 2027-03-27T12:00:00Z, 2027-03-28T01:30:00Z",
        "30 2 * * *, 2027-03-28T01:10:00Z, 2027-03-28T01:30:00Z",
        "30 2 * * *, 2027-10-30T12:00:00Z, 2027-10-31T00:30:00Z",
        "30 2 * * *, 2027-10-31T00:30:00Z, 2027-11-01T01:30:00Z",
        "30 2 * * *, 2027-10-31T01:10:00Z, 2027-11-01T01:30:00Z"
    })
    void followsTheWallClockOfItsZone(String cron, Instant now, Instant next) {
        assertThat(new Recurrence(cron, "Europe/Oslo").after(now)).contains(next);
    }
}
