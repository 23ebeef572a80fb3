package org.cellbroadcast.cells;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.cellbroadcast.area.Cell;
import org.cellbroadcast.area.Inventory;
import org.cellbroadcast.area.TargetSet;
import org.cellbroadcast.cluster.News;
import org.cellbroadcast.cluster.Topic;
import org.cellbroadcast.database.Chores;
import org.cellbroadcast.text.Words;
import org.cellbroadcast.warning.Problem;
import org.cellbroadcast.warning.Refusal;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.stereotype.Service;

/** The present inventory. An import swaps it whole, and running warnings keep the cells that they were sent to. */
@Service
public class Cells {
    record Options(boolean merge, boolean dryRun, boolean skipInvalid, boolean force) {}

    /**
     * What an import did, or in a dry run would do.
     *
     * @param cells how many the inventory holds afterwards
     * @param problems the first hundred of the rows that were skipped
     * @param columns which header of the file was taken for what
     * @param causes all the rows that were skipped, counted by cause
     */
    record ImportReport(
            int cells,
            int added,
            int changed,
            int removed,
            int skipped,
            boolean dryRun,
            List<Problem> problems,
            List<String> notices,
            List<CellCollector.TakenColumn> columns,
            List<FaultCounts.CauseCount> causes) {}

    private final CellTable table;
    private final Chores chores;
    private final AtomicBoolean stale = new AtomicBoolean();
    private final Inventory.Selection selection;
    private volatile Inventory inventory = Inventory.EMPTY;
    private long version = -1;

    Cells(
            CellTable table,
            @org.springframework.beans.factory.annotation.Value("${cbc.cell-selection:coverage}") String selection,
            News news,
            Chores chores,
            MeterRegistry meters) {
        this.table = table;
        this.chores = chores;
        this.selection = Words.parse(Inventory.Selection.class, selection);
        news.listen(Topic.CELLS, ids -> stale.set(true));
        reload();
        Gauge.builder("cbc.inventory.cells", () -> inventory.ids().size())
                .description("Cells in the inventory")
                .register(meters);
    }

    public Inventory inventory() {
        return inventory;
    }

    /** The thread that brings the news also brings other servers' warnings, so it must not wait for an inventory. */
    @Scheduled(fixedDelay = 50)
    void followOtherServers() {
        if (stale.getAndSet(false)) {
            chores.attempt("Following the inventory", () -> {
                try {
                    reload();
                } catch (RuntimeException e) {
                    stale.set(true);
                    throw e;
                }
            });
        }
    }

    /** The version is read first, so an import in between only causes another reload. */
    private synchronized void reload() {
        long stored = table.version();
        if (stored != version) {
            inventory = new Inventory(table.load(), selection);
            version = stored;
        }
    }

    /** The file is read inside the lock too, so that only one is in memory at a time. */
    synchronized ImportReport importFile(Supplier<CellFile.Contents> reader, Options options) {
        reload();
        CellFile.Contents file = reader.get();
        if (file.invalidRows() > 0 && (!options.skipInvalid() || file.cells().isEmpty())) {
            Stream<Problem> counts = file.causes().stream()
                    .filter(cause -> file.invalidRows() > 1)
                    .map(FaultCounts.CauseCount::asProblem);
            throw Refusal.invalid(
                    Stream.concat(file.findings().problems().stream(), counts).toList());
        }
        Inventory old = inventory;
        int added = (int) file.cells().stream()
                .filter(cell -> old.find(cell.id()).isEmpty())
                .count();
        int changed = (int) file.cells().stream()
                .filter(cell ->
                        old.find(cell.id()).filter(was -> !was.equals(cell)).isPresent())
                .count();
        TargetSet absent = old.ids()
                .minus(TargetSet.ofKeys(
                        file.cells().stream().mapToLong(cell -> cell.id().key())));
        int removed = options.merge() ? 0 : absent.size();
        int total = old.ids().size() + added - removed;
        if (2L * removed > old.ids().size() && !options.force()) {
            String warning = "this would drop " + removed + " of the "
                    + old.ids().size() + " cells; add ?force=true (--force) if that is meant, or ?mode=merge (--merge)";
            if (!options.dryRun()) {
                throw Refusal.conflict("force", warning);
            }
            file.findings().notice("It would be refused: " + warning + ".");
        }
        if (total > CellFile.MAX_ROWS) {
            throw Refusal.invalid("mode", "an inventory holds at most " + CellFile.MAX_ROWS + " cells");
        }
        ImportReport report = new ImportReport(
                total,
                added,
                changed,
                removed,
                file.invalidRows(),
                options.dryRun(),
                file.findings().problems(),
                file.findings().notices(),
                file.columns(),
                file.causes());
        if (!options.dryRun()) {
            Stream<Cell> kept = old.cells().stream()
                    .filter(cell -> options.merge() && absent.contains(cell.id().key()));
            Inventory next =
                    new Inventory(Stream.concat(kept, file.cells().stream()).toList(), selection);
            table.replace(next.cells(), version, report);
            version++;
            inventory = next;
        }
        return report;
    }
}
