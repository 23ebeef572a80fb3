/** The PostgreSQL that the server runs itself when it is given none. */
@NullMarked
package org.cellbroadcast.database;

import org.jspecify.annotations.NullMarked;
