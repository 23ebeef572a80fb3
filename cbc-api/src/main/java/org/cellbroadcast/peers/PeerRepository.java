package org.cellbroadcast.peers;

import jakarta.persistence.LockModeType;
import java.util.Optional;
import org.springframework.data.jpa.repository.JpaRepository;
import org.springframework.data.jpa.repository.Lock;

interface PeerRepository extends JpaRepository<PeerRow, String> {
    @Lock(LockModeType.PESSIMISTIC_WRITE)
    Optional<PeerRow> findLockedByName(String name);
}
