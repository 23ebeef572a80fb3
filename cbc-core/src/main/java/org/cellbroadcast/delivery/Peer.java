package org.cellbroadcast.delivery;

import java.util.Set;
import org.cellbroadcast.area.Technology;

/**
 * A core node, as far as the reconciler knows it.
 *
 * @param askAll whether its pool's members all get every request, rather than one after the other on failure
 */
public record Peer(String name, String pool, Set<Technology> technologies, boolean askAll) {}
