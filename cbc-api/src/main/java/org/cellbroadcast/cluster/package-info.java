/** Several servers on one database: which of them leads, and what they tell each other. PostgreSQL decides and carries it all. */
@NullMarked
package org.cellbroadcast.cluster;

import org.jspecify.annotations.NullMarked;
