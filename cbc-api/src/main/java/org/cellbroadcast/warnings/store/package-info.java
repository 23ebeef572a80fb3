/** The rows, SQL, stored formats and queries of warnings. Rows do not leave this package. */
@NullMarked
package org.cellbroadcast.warnings.store;

import org.jspecify.annotations.NullMarked;
