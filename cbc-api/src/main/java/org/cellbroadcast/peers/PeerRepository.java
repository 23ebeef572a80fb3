package org.cellbroadcast.peers;

import org.springframework.data.jpa.repository.JpaRepository;

interface PeerRepository extends JpaRepository<PeerRow, String> {}
