/** The catalogue of Message Identifiers, over REST. */
@NullMarked
package org.cellbroadcast.identifiers;

import org.jspecify.annotations.NullMarked;
