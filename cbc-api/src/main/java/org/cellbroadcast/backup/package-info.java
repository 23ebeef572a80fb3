/** A backup of the database while the server runs, its restore, and the admin's release of the restored warnings. */
@NullMarked
package org.cellbroadcast.backup;

import org.jspecify.annotations.NullMarked;
