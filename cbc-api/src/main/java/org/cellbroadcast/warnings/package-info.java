/** Warnings over REST: reading requests, committing changes and showing how they stand. */
@NullMarked
package org.cellbroadcast.warnings;

import org.jspecify.annotations.NullMarked;
