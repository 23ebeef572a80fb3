package org.cellbroadcast.warnings;

import java.util.Set;
import org.cellbroadcast.warning.Findings;

/**
 * A request on its way in.
 *
 * @param findings what was found in translating it from another format
 * @param localLanguages none means those of the server
 * @param reopens whether it may update a warning that is over, so that unchanged texts keep their Serial Numbers
 */
public record Submission(
        WarningRequest request,
        Findings findings,
        Set<String> localLanguages,
        boolean reopens,
        Restatement restatement) {
    public Submission(WarningRequest request, Findings findings, Set<String> localLanguages) {
        this(request, findings, localLanguages, false, Restatement.NONE);
    }

    public Submission reopening() {
        return new Submission(request, findings, localLanguages, true, restatement);
    }

    public Submission restating(Restatement other) {
        return new Submission(request, findings, localLanguages, reopens, other);
    }

    public static Submission of(WarningRequest request) {
        return new Submission(request, new Findings(), Set.of());
    }
}
