/** What the protocols have in common: shared ASN.1 types, and the splitting of an area into PDUs. */
@NullMarked
package org.cellbroadcast.pws;

import org.jspecify.annotations.NullMarked;
