package org.cellbroadcast.access;

import org.springframework.data.jpa.repository.JpaRepository;

interface KeyRepository extends JpaRepository<KeyRow, String> {
    boolean existsByNameIgnoreCase(String name);
}
