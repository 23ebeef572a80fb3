package org.cellbroadcast.warnings;

import java.util.List;
import java.util.UUID;
import org.springframework.data.domain.Limit;

interface VersionRepository extends org.springframework.data.repository.Repository<VersionRow, VersionRow.Key> {
    List<VersionRow> findByKeyWarningIdAndKeyVersionGreaterThanOrderByKeyVersion(UUID warning, int after, Limit limit);
}
