package org.cellbroadcast.campaigns;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.time.Instant;
import java.util.UUID;
import org.cellbroadcast.access.Caller;
import org.cellbroadcast.text.Json;
import org.cellbroadcast.text.Sha256;
import org.jspecify.annotations.Nullable;

@Entity
@Table(name = "campaigns")
class CampaignRow {
    @Id
    UUID id;

    @jakarta.persistence.Column(insertable = false, updatable = false)
    long position;

    String name;
    String sha256;
    String document;
    String owner;
    String submitter;
    Instant createdAt;

    @Nullable
    Instant cancelledAt;

    /** Whether it recurs, and does not run until it is approved. */
    boolean unapproved;

    @Nullable
    String approvedBy;

    @Nullable
    String approvedMeaning;

    @Nullable
    String cron;

    @Nullable
    String timeZone;

    @Nullable
    Instant nextRunAt;

    @Nullable
    Instant lastRunAt;

    @Nullable
    String lastRun;

    /** How often its warnings have been sent. */
    int runs;

    CampaignRow() {}

    CampaignRow(CampaignRequest request, Caller caller, Instant now) {
        id = UUID.randomUUID();
        name = request.title();
        document = request.canonical();
        sha256 = Sha256.of(document);
        owner = caller.name();
        submitter = Json.MAPPER.writeValueAsString(caller);
        createdAt = now;
        Recurrence recurrence = request.recurrence();
        if (recurrence != null) {
            cron = recurrence.cron();
            timeZone = recurrence.timeZone();
            nextRunAt = recurrence.after(now).orElse(null);
        }
    }

    CampaignRequest request() {
        return Json.MAPPER.readValue(document, CampaignRequest.class);
    }

    Caller submitter() {
        return Json.MAPPER.readValue(submitter, Caller.class);
    }

    @Nullable
    Recurrence recurrence() {
        return cron == null ? null : new Recurrence(cron, timeZone);
    }
}
