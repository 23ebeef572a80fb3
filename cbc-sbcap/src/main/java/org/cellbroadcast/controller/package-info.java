/**
 * The link to a BSC (CBSP, TS 48.049) or an RNC (SABP, TS 25.419). Unlike an MME or AMF, such a controller holds the
 * messages itself and answers cell by cell. A <em>blanket</em> is a location area or all cells of the controller.
 */
@NullMarked
package org.cellbroadcast.controller;

import org.jspecify.annotations.NullMarked;
