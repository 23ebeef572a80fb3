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
    Optional<WarningRow> findById(UUID id);

    List<WarningRow> findByIdIn(Collection<UUID> ids);

    @Lock(LockModeType.PESSIMISTIC_WRITE)
    Optional<WarningRow> findLockedById(UUID id);

    Optional<WarningRow> findByIdempotencyKey(String key);

    /** The cases are those of {@code Warning.stateAt}; an empty state chooses all. */
    @NativeQuery("""
            SELECT * FROM warnings
            WHERE position < :before AND :state IN ('', CASE
                WHEN cancelled_at IS NOT NULL THEN 'cancelled'
                WHEN least(expires_at, count_ends_at) <= :now THEN 'expired'
                WHEN starts_at > :now THEN 'scheduled'
                ELSE 'active' END)
            ORDER BY position DESC LIMIT :most""")
    List<WarningRow> newest(long before, String state, Instant now, int most);

    @Query("select w.id from WarningRow w where w.nextTriggerAt <= :now")
    List<UUID> dueForTrigger(Instant now);
}
