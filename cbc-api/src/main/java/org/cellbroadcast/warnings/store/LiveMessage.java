package org.cellbroadcast.warnings.store;

import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** A message that some cell may still carry, and which so holds its message code; or, with no warning, a Stop-All. */
public record LiveMessage(UUID id, @Nullable UUID warningId, int revision, int messageIdentifier, int serialNumber) {}
