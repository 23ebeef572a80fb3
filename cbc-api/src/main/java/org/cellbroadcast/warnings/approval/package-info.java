/** The two-person rule: which alerts need a second person, and the version that waits for one. */
@NullMarked
package org.cellbroadcast.warnings.approval;

import org.jspecify.annotations.NullMarked;
