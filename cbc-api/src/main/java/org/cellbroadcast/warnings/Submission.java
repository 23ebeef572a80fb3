package org.cellbroadcast.warnings;

import java.util.Set;
import org.cellbroadcast.warning.Findings;

/**
 * A request on its way in.
 *
 * @param findings what was found in translating it from another format
 * @param localLanguages none means those of the server
 */
public record Submission(WarningRequest request, Findings findings, Set<String> localLanguages) {
    public static Submission of(WarningRequest request) {
        return new Submission(request, new Findings(), Set.of());
    }
}
