package org.cellbroadcast.access;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.time.Instant;
import org.cellbroadcast.text.Json;
import org.cellbroadcast.text.Words;
import org.jspecify.annotations.Nullable;

@Entity
@Table(name = "api_keys")
class KeyRow {
    @Id
    String name;

    String role;
    String sha256;
    String limits;
    Instant createdAt;

    @Nullable
    String createdBy;

    @Nullable
    Instant expiresAt;

    @Nullable
    Instant revokedAt;

    KeyRow() {}

    KeyRow(Caller holder, String sha256, Instant createdAt, @Nullable String createdBy) {
        this.name = holder.name();
        this.role = Words.of(holder.role());
        this.sha256 = sha256;
        this.limits = Json.MAPPER.writeValueAsString(holder.limits());
        this.createdAt = createdAt;
        this.createdBy = createdBy;
        this.expiresAt = holder.expiresAt();
    }

    Keys.Key key() {
        return new Keys.Key(
                new Caller(name, Words.parse(Role.class, role), Json.MAPPER.readValue(limits, Limits.class), expiresAt),
                createdAt,
                createdBy,
                revokedAt);
    }
}
