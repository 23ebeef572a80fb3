package org.cellbroadcast.warnings.change;

import java.util.Set;
import org.cellbroadcast.area.Fence;
import org.cellbroadcast.cbs.GeographicalScope;
import org.cellbroadcast.warning.Policy;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/** The operator's standing choices, under {@code cbc.}. */
@ConfigurationProperties("cbc")
record WarningSettings(
        @DefaultValue("en") Set<String> localLanguages,
        @DefaultValue("plmn") GeographicalScope geographicalScope,
        @DefaultValue("false") boolean plainPunctuation,
        @DefaultValue("10") int geofenceShapes,
        @DefaultValue("100") int geofencePoints) {

    Policy policy() {
        return new Policy(
                localLanguages, geographicalScope, plainPunctuation, new Fence.Limits(geofenceShapes, geofencePoints));
    }
}
