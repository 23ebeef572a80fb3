/** Making, rotating and revoking API keys. */
@NullMarked
package org.cellbroadcast.keys;

import org.jspecify.annotations.NullMarked;
