/** Alerts in the Common Alerting Protocol (OASIS CAP 1.2, 1.1 and 1.0). */
@NullMarked
package org.cellbroadcast.cap;

import org.jspecify.annotations.NullMarked;
