package org.cellbroadcast.delivery;

import java.util.Set;
import org.cellbroadcast.area.Technology;

/**
 * An MME, AMF, BSC or RNC, as far as the reconciler needs to know it.
 *
 * @param askAll whether every member of its pool gets every request, rather than the next member only after a failure
 */
public record Peer(String name, String pool, Set<Technology> technologies, boolean askAll) {}
