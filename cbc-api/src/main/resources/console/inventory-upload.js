/** An import is a dry run first, whose report is read before anything changes. */
import { call, problemText, query, reasons } from './api.js';
import { ask } from './confirm.js';
import { button, choice, facts, field, h, panel, quoted, remarks, table } from './dom.js';
import { filePicker } from './files.js';
import { count, number } from './words.js';

const PATIENCE_MILLIS = 600_000;

/** @param {ImportReport} report */
const summary = ({ cells, added, changed, removed, skipped, problems, notices, columns, causes }) => [
  facts([
    ['Cells in all', number(cells)],
    ['Added', number(added)],
    ['Changed', number(changed)],
    ['Removed', number(removed)],
    ['Rows skipped', number(skipped)],
  ]),
  table(
    'Columns taken',
    ['Header', 'Taken for'],
    columns.map(({ column, header, unit, sheet }) => [
      quoted(sheet ? `${sheet}: ${header}` : header),
      unit ? `${column} (${unit})` : column,
    ]),
    'No column was taken.',
  ),
  causes.length > 0 &&
    table(
      'Skipped rows by cause',
      ['Cause', 'Rows', 'First'],
      causes.map(({ cause, column, rows, first }) => [
        `${column ? `${column}: ` : ''}${cause.replaceAll('-', ' ')}`,
        number(rows),
        first.field,
      ]),
      '',
    ),
  remarks('problem', problems.map(problemText)),
  remarks('notice', notices),
];

/**
 * @param {AbortSignal} signal
 * @param {() => void} imported
 */
export function inventoryUpload(signal, imported) {
  const again = () => file && check(file);
  const merge = h('input', { type: 'checkbox', onchange: again });
  const skip = h('input', { type: 'checkbox', onchange: again });
  const text = (/** @type {string} */ placeholder) => h('input', { placeholder, onchange: again });
  const given = {
    columns: text('cell:Zelle,range:Reach (km)'),
    sheet: text('a name, or * for all'),
    radio: text('lte'),
    plmn: text('001-01'),
    area: text('none'),
    gnbIdLength: text('22 to 32'),
  };
  const result = h('div', { role: 'status' });
  /** @type {File | null} */
  let file = null;
  let checking = new AbortController();

  /** @type {(name: File, title: string, ...content: import('./dom.js').Child[]) => void} */
  const report = ({ name }, title, ...content) =>
    result.replaceChildren(h('div', {}, h('h3', {}, quoted(name), `: ${title}`), ...content));

  /** @param {File} body */
  async function check(body) {
    file = body;
    checking.abort();
    checking = new AbortController();
    const own = AbortSignal.any([signal, checking.signal]);
    const chosen = {
      mode: merge.checked && 'merge',
      skipInvalid: skip.checked,
      ...Object.fromEntries(Object.entries(given).map(([name, input]) => [name, input.value.trim()])),
    };
    /** @type {(more: Record<string, boolean>, signal?: AbortSignal) => Promise<ImportReport>} */
    const put = (more, signal) =>
      call('PUT', `/cells${query({ ...chosen, ...more })}`, { body, signal, patience: PATIENCE_MILLIS });
    report(body, 'checking …');
    try {
      const trial = await put({ dryRun: true, force: true }, own);
      const force = 2 * trial.removed > trial.cells - trial.added + trial.removed;
      const load = async () => {
        const done = await ask({
          tone: 'plain',
          title: force
            ? `Remove ${count(trial.removed, 'cell')}, which is most of the inventory?`
            : 'Import this inventory?',
          body: summary(trial),
          action: 'Import it',
          typed: force ? 'REMOVE' : undefined,
          run: () => put({ force }),
        });
        if (done) {
          file = null;
          report(body, 'imported', summary(done));
          imported();
        }
      };
      report(body, 'checked, not yet imported', summary(trial), button('Import …', load, { class: 'primary' }));
    } catch (error) {
      if (!own.aborted) {
        report(body, 'not imported', remarks('problem', reasons(error)));
      }
    }
  }

  return panel(
    'Upload an inventory',
    filePicker('CSV file or .xlsx workbook', check),
    h('div', { class: 'row' }, choice('Keep the cells that the file lacks', merge), choice('Skip faulty rows', skip)),
    h(
      'details',
      {},
      h('summary', {}, 'What the file does not say'),
      h('div', { class: 'row' }, field('Meanings of columns', given.columns), field('Sheet', given.sheet)),
      h(
        'div',
        { class: 'row' },
        field('Radio', given.radio),
        field('Network', given.plmn),
        field('Area code', given.area),
        field('Bits of a gNB id', given.gnbIdLength),
      ),
    ),
    result,
  );
}
