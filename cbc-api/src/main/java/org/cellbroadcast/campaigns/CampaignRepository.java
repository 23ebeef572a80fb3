package org.cellbroadcast.campaigns;

import jakarta.persistence.LockModeType;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.springframework.data.jpa.repository.JpaRepository;
import org.springframework.data.jpa.repository.Modifying;
import org.springframework.data.jpa.repository.NativeQuery;

interface CampaignRepository extends JpaRepository<CampaignRow, UUID> {
    /** Here and below, an empty owner chooses all. */
    @NativeQuery(
            "SELECT * FROM campaigns WHERE name = :name AND sha256 = :sha256 AND :owner IN ('', owner) ORDER BY position DESC LIMIT 1")
    Optional<CampaignRow> submittedAs(String name, String sha256, String owner);

    @NativeQuery("SELECT * FROM campaigns WHERE name = :name AND :owner IN ('', owner) ORDER BY position DESC LIMIT 1")
    Optional<CampaignRow> newestNamed(String name, String owner);

    @org.springframework.data.jpa.repository.Lock(LockModeType.PESSIMISTIC_WRITE)
    Optional<CampaignRow> findLockedById(UUID id);

    @NativeQuery(
            "SELECT * FROM campaigns WHERE position < :before AND :owner IN ('', owner) ORDER BY position DESC LIMIT :most")
    List<CampaignRow> newest(long before, String owner, int most);

    @NativeQuery("SELECT id FROM campaigns WHERE next_run_at <= :now")
    List<UUID> due(Instant now);

    /** Those that were submitted or last due at a later time than this, which only a clock that was ahead explains. */
    @NativeQuery("SELECT id FROM campaigns WHERE cancelled_at IS NULL AND greatest(created_at, last_run_at) > :now")
    List<UUID> plannedAfter(Instant now);

    @NativeQuery("SELECT warning_id FROM campaign_warnings WHERE campaign_id = :id AND run = :run ORDER BY position")
    List<UUID> warningsOf(UUID id, int run);

    /** Of every run. */
    @NativeQuery("""
            SELECT id FROM campaign_warnings JOIN warnings ON id = warning_id
            WHERE campaign_id = :id AND (cancelled_at IS NULL OR approval_state = 'PENDING')
              AND coalesce(least(expires_at, count_ends_at) > :now, true)""")
    List<UUID> unfinishedWarningsOf(UUID id, Instant now);

    @Modifying(flushAutomatically = true)
    @NativeQuery(
            "INSERT INTO campaign_warnings SELECT :id, :run, position, warning FROM unnest(cast(:warnings AS uuid[])) WITH ORDINALITY AS it (warning, position)")
    void addRun(UUID id, int run, UUID[] warnings);
}
