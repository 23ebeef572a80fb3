package org.cellbroadcast.access;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.time.Instant;

@Entity
@Table(name = "api_keys")
class KeyRow {
    @Id
    String name;

    String role;
    String sha256;
    Instant createdAt;

    KeyRow() {}

    KeyRow(String name, String role, String sha256, Instant createdAt) {
        this.name = name;
        this.role = role;
        this.sha256 = sha256;
        this.createdAt = createdAt;
    }
}
