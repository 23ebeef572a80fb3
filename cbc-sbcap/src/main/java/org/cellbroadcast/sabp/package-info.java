/** SABP, the protocol of a UMTS RNC (TS 25.419). */
@NullMarked
package org.cellbroadcast.sabp;

import org.jspecify.annotations.NullMarked;
