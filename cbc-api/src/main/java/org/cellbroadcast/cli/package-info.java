/** The {@code cbc} command. */
@NullMarked
package org.cellbroadcast.cli;

import org.jspecify.annotations.NullMarked;
