import { h, panel, show } from '../dom.js';
import { keepFresh } from '../fresh.js';
import { warningTable } from '../listing.js';
import { Pager } from '../pager.js';

/** @type {Page} */
export async function warningsPage(signal) {
  /** @type {(name: string, state: string, ifEmpty: string, periodMillis: number) => HTMLElement} */
  const list = (name, state, ifEmpty, periodMillis) => {
    const pager = new Pager('/warnings', 10);
    const content = h('div', { class: 'figures' }, 'Loading …');
    const load = async () => {
      const warnings = await pager.load(signal, { state });
      show(content, warningTable(name, warnings, ifEmpty, refreshAll), pager.controls(refresh));
    };
    const refresh = keepFresh(signal, load, periodMillis);
    refreshes.push(refresh);
    return panel(name, content);
  };
  /** @type {(() => void)[]} */
  const refreshes = [];
  const refreshAll = () => refreshes.map((refresh) => refresh());
  return h(
    'div',
    {},
    h('h1', {}, 'Warnings'),
    list('Active now', 'active', 'No warning is active.', 1000),
    list('Scheduled', 'scheduled', 'No warning is scheduled.', 5000),
    list('All, newest first', '', 'No warning has been sent yet.', 5000),
  );
}
