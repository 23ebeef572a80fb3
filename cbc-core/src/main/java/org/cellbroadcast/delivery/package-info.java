/**
 * Keeps the network equal to the intent, and knows the state of every message reference: a Message Identifier and
 * Serial Number in one cell.
 *
 * <p>The <em>intent</em> is what the database says should be on air. A <em>target</em> is a cell or a blanket, and a
 * <em>blanket</em> is a tracking area, an emergency area or the whole network. A <em>hole</em> is a target in which the
 * message is no longer wanted. A <em>peer</em> is an MME, AMF, BSC or RNC, and a <em>pool</em> is a group of peers that
 * reach the same cells.
 */
@NullMarked
package org.cellbroadcast.delivery;

import org.jspecify.annotations.NullMarked;
