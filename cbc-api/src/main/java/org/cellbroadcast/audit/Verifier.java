package org.cellbroadcast.audit;

import static java.util.Objects.requireNonNullElse;

import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Checks an export, entry by entry. It needs no server, so it does not have to trust one. */
public final class Verifier {
    private final @Nullable String anchor;
    private final Set<String> cuts = new HashSet<>();
    private @Nullable AuditEntry first;
    private @Nullable AuditEntry last;
    private boolean anchored;

    /**
     * What has been verified.
     *
     * @param head the last hash. Kept elsewhere, it shows later that nothing up to here has been rewritten
     */
    public record Result(long entries, long first, long last, String head) {}

    /** @param anchor the head of an earlier verification, which must still be in the chain */
    public Verifier(@Nullable String anchor) {
        this.anchor = anchor;
    }

    /** Like {@link #finish()}, it throws {@link IllegalArgumentException} with what is wrong. */
    public void add(AuditEntry entry) {
        if (!entry.isIntact()) {
            throw new IllegalArgumentException("entry " + entry.id() + " has been changed");
        }
        if (last != null && (entry.id() != last.id() + 1 || !entry.previous().equals(last.hash()))) {
            throw new IllegalArgumentException("entry " + entry.id() + " does not follow entry " + last.id()
                    + "; entries have been removed or replaced");
        }
        if (entry.action().equals(AuditEntry.PURGE)) {
            cuts.add(entry.detail().path("hash").asString(""));
        }
        anchored |= entry.hash().equals(anchor) || entry.previous().equals(anchor);
        first = requireNonNullElse(first, entry);
        last = entry;
    }

    public Result finish() {
        if (first == null || last == null) {
            throw new IllegalArgumentException("there are no entries");
        }
        if (first.id() != 1 && !cuts.contains(first.previous())) {
            throw new IllegalArgumentException(
                    "the entries before " + first.id() + " are missing, and retention did not remove them");
        }
        if (anchor != null && !anchored) {
            throw new IllegalArgumentException(
                    "no entry has the hash " + anchor + "; the log has been rewritten, or retention has passed it");
        }
        return new Result(last.id() - first.id() + 1, first.id(), last.id(), last.hash());
    }
}
