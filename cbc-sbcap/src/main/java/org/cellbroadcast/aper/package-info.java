/** Aligned PER (ITU-T X.691), and the envelope of procedures and IEs that 3GPP's ASN.1 protocols share. */
@NullMarked
package org.cellbroadcast.aper;

import org.jspecify.annotations.NullMarked;
