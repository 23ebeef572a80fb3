/** What other features may use of warnings: requests, views, and the ways in, {@code Intake} and {@code Batches}. */
@NullMarked
package org.cellbroadcast.warnings;

import org.jspecify.annotations.NullMarked;
