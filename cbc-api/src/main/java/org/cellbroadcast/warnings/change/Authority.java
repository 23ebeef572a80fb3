package org.cellbroadcast.warnings.change;

import org.jspecify.annotations.Nullable;

/**
 * On whose word a change is made.
 *
 * @param approver the second person, if it is an approval that puts the change on air
 */
record Authority(CallerLimits sender, @Nullable CallerLimits approver, Consent consent) {
    /** How the change stands with the two-person rule. */
    enum Consent {
        /** It waits if its own effects need approval. */
        IF_NEEDED,
        /** It waits in any case, since another entry of its campaign does. */
        AWAITED,
        /** A second person has approved it, now or for every run of its campaign. */
        GIVEN
    }

    static Authority of(CallerLimits sender) {
        return new Authority(sender, null, Consent.IF_NEEDED);
    }
}
