/** The REST routes of warnings, approvals and Stop-All. */
@NullMarked
package org.cellbroadcast.warnings.rest;

import org.jspecify.annotations.NullMarked;
