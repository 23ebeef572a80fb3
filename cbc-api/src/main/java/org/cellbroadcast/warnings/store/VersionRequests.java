package org.cellbroadcast.warnings.store;

import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import java.util.Optional;
import java.util.UUID;
import org.cellbroadcast.warnings.WarningRequest;
import org.springframework.stereotype.Component;
import tools.jackson.databind.json.JsonMapper;

/** Reads requests back from the history of a warning. */
@Component
public class VersionRequests {
    /** An area can list a million cells, and a later release may have stored fields that this one does not know. */
    @JsonIgnoreProperties(value = "area", ignoreUnknown = true)
    private interface WithoutArea {}

    private static final JsonMapper MAPPER = JsonMapper.builder()
            .addMixIn(WarningRequest.class, WithoutArea.class)
            .addMixIn(WarningRequest.Text.class, WithoutArea.class)
            .build();

    private final Sql sql;

    VersionRequests(Sql sql) {
        this.sql = sql;
    }

    /** The send or update that a warning's present messages come from, without its areas. */
    public Optional<WarningRequest> latestWithoutAreas(UUID warning) {
        return sql
                .query(
                        "SELECT request FROM warning_versions WHERE warning_id = ? AND change IN ('send', 'update') ORDER BY version DESC LIMIT 1",
                        row -> MAPPER.readValue(row.getString(1), WarningRequest.class),
                        warning)
                .stream()
                .findFirst();
    }

    public static WarningRequest withoutAreas(WarningRequest request) {
        return MAPPER.treeToValue(MAPPER.valueToTree(request), WarningRequest.class);
    }
}
