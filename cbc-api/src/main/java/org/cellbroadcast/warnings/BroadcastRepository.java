package org.cellbroadcast.warnings;

import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.data.jpa.repository.Modifying;
import org.springframework.data.jpa.repository.NativeQuery;
import org.springframework.data.jpa.repository.Query;

interface BroadcastRepository extends org.springframework.data.repository.Repository<BroadcastRow, UUID> {
    record Live(UUID id, @Nullable UUID warningId, int revision, int messageIdentifier, int serialNumber) {}

    record Serial(UUID id, int serialNumber, @Nullable Instant releasedAt) {}

    Optional<BroadcastRow> findById(UUID id);

    List<BroadcastRow> findByIdInOrderByIssuedAt(Collection<UUID> ids);

    /** A message that is off the air and has a successor no longer matters, and a warning may have had thousands. */
    @Query("""
            select b from BroadcastRow b
            where b.warningId in :warnings and (b.releasedAt is null or b.role = 'CURRENT' or not exists (
                select 1 from BroadcastRow later
                where later.warningId = b.warningId and later.messageId = b.messageId and later.position > b.position))
            order by b.position""")
    List<BroadcastRow> ofWarnings(Collection<UUID> warnings);

    @Query(
            "select b.id, b.warningId, b.revision, b.messageIdentifier, b.serialNumber from BroadcastRow b where b.releasedAt is null")
    List<Live> live();

    @Query("""
            select b.id, b.serialNumber, b.releasedAt from BroadcastRow b
            where b.messageIdentifier = :identifier and b.warningId is not null and (b.releasedAt is null or b.releasedAt > :after)""")
    List<Serial> serials(int identifier, Instant after);

    @Modifying
    @NativeQuery("UPDATE broadcasts SET released_at = NULL WHERE id = :id")
    void revive(UUID id);
}
