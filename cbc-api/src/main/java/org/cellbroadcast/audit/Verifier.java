package org.cellbroadcast.audit;

import static java.util.Objects.requireNonNullElse;

import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Checks an export, entry by entry. It needs no server, so it does not have to trust one. */
public final class Verifier {
    /** The first release named no export, and let one run on for as long as it took to write. */
    private static final Duration OVERRUN = Duration.ofMinutes(1);

    private final @Nullable String anchor;
    private final Set<String> cuts = new HashSet<>();
    private @Nullable AuditEntry first;
    private @Nullable AuditEntry last;
    private @Nullable AuditEntry lastExport;
    private boolean anchored;

    /**
     * What has been verified.
     *
     * @param head the last hash. Kept elsewhere, it shows later that nothing up to here has been rewritten
     * @param until the time of the last entry. A file that is cut right after an earlier export is that export, and only this shows it
     */
    public record Result(long entries, long first, long last, String head, Instant until) {}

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
        if (entry.action().equals(AuditEntry.EXPORT) && entry.detail().isEmpty()) {
            lastExport = entry;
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
        if (!endsAnExport(last)) {
            throw new IllegalArgumentException("the export is cut short: it ends with entry " + last.id()
                    + ", which is not its own " + AuditEntry.EXPORT);
        }
        if (anchor != null && !anchored) {
            throw new IllegalArgumentException(
                    "no entry has the hash " + anchor + "; the log has been rewritten, or retention has passed it");
        }
        return new Result(last.id() - first.id() + 1, first.id(), last.id(), last.hash(), last.at());
    }

    private boolean endsAnExport(AuditEntry entry) {
        return lastExport != null
                && (lastExport.id() == entry.id()
                        || (lastExport.subject().isEmpty()
                                && entry.at().isBefore(lastExport.at().plus(OVERRUN))));
    }
}
