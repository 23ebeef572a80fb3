package org.cellbroadcast.warnings;

import jakarta.persistence.LockModeType;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.springframework.data.jpa.repository.Lock;
import org.springframework.data.jpa.repository.NativeQuery;
import org.springframework.data.jpa.repository.Query;

interface WarningRepository extends org.springframework.data.repository.Repository<WarningRow, UUID> {
    /** The cases are those of {@link Stored#stateAt}. */
    String STATE = """
    CASE WHEN cancelled_at IS NOT NULL THEN 'cancelled'
         WHEN held AND approval_state <> 'PENDING' THEN 'rejected'
         WHEN least(expires_at, count_ends_at) <= :now THEN 'expired'
         WHEN held THEN 'awaiting-approval'
         WHEN starts_at > :now THEN 'scheduled'
         ELSE 'active' END""";

    String TO_APPROVE = " FROM warnings WHERE approval_state = 'PENDING' AND " + STATE + " <> 'expired'";

    /** An empty owner chooses all. */
    String PAGE = " AND position < :before AND :owner IN ('', owner) ORDER BY position DESC LIMIT :most";

    record Count(Integer identifier, String state, Long warnings) {}

    Optional<WarningRow> findById(UUID id);

    List<WarningRow> findByIdIn(Collection<UUID> ids);

    @Lock(LockModeType.PESSIMISTIC_WRITE)
    Optional<WarningRow> findLockedById(UUID id);

    Optional<WarningRow> findByIdempotencyKeyAndOwner(String key, String owner);

    /** An empty state chooses all. */
    @NativeQuery("SELECT * FROM warnings WHERE :state IN ('', " + STATE + ")" + PAGE)
    List<WarningRow> newest(long before, String state, String owner, Instant now, int most);

    @NativeQuery("SELECT *" + TO_APPROVE + PAGE)
    List<WarningRow> toApprove(long before, String owner, Instant now, int most);

    @NativeQuery("SELECT id FROM warnings WHERE owner = :owner AND message_identifier = :identifier AND " + STATE
            + " IN ('active', 'scheduled', 'awaiting-approval') ORDER BY id")
    List<UUID> live(String owner, int identifier, Instant now);

    @NativeQuery("SELECT count(*)" + TO_APPROVE)
    long countToApprove(Instant now);

    @NativeQuery("SELECT message_identifier, " + STATE + ", count(*) FROM warnings GROUP BY 1, 2")
    List<Count> counts(Instant now);

    @Query("select w.id from WarningRow w where w.nextTriggerAt <= :now")
    List<UUID> dueForTrigger(Instant now);
}
