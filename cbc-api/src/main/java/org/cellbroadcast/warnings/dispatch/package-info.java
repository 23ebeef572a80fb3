/** The leader's side: it gives committed intents to the reconciler, and stores the statuses that come back. */
@NullMarked
package org.cellbroadcast.warnings.dispatch;

import org.jspecify.annotations.NullMarked;
