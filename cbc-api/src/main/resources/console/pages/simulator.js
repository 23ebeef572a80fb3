/** The demo's network: a site's handsets, and a way to break it. */
import { all, call, get, reasons } from '../api.js';
import { button, field, h, options, panel, remarks, show } from '../dom.js';
import { keepFresh } from '../fresh.js';
import { levelOf } from '../levels.js';
import { alertCard, phone } from '../phone.js';
import { isAtLeast } from '../session.js';
import { stateLabel } from '../states.js';
import { count, GENERATIONS } from '../words.js';

const ALERTS_ON_SCREEN = 3;

let chosen = '1';

/** @param {Handset} handset */
function handset({ cell, shown }) {
  const alerts = shown.slice(-ALERTS_ON_SCREEN).reverse();
  return phone(
    `${GENERATIONS[cell.split(':')[0]]} handset, ${count(shown.length, 'alert')}\n${cell}`,
    alerts.length ? alerts.map((it) => alertCard(levelOf(it), it.text, it.language)) : h('p', {}, 'No alert'),
  );
}

/** @param {AbortSignal} signal */
export function simulatorPanel(signal) {
  const onchange = () => {
    chosen = select.value;
    refresh();
  };
  const select = h('select', { onchange });
  const [controls, screens] = [h('div', { class: 'row' }), h('div', { class: 'phones figures' })];
  const problems = h('div', { role: 'alert' });

  /** @param {string} path */
  const act = (path) =>
    call('POST', path).then(
      () => [show(problems), refresh()],
      (error) => show(problems, remarks('problem', reasons(error))),
    );

  const refresh = keepFresh(signal, async () => {
    if (select.length === 0) {
      /** @type {Site[]} */
      const sites = await all('/simulator/sites', signal);
      select.append(
        ...options(
          sites.map((it) => [String(it.site), `Site ${it.site}, in ${it.trackingAreas.join(' and ')}`]),
          chosen,
        ),
      );
    }
    const path = `/simulator/sites/${chosen}`;
    /** @type {Site} */
    const site = await get(path, signal);
    const action = `${path}/${site.failed ? 'restart' : 'fail'}`;
    show(
      controls,
      isAtLeast('admin') &&
        button(site.failed ? 'Restart this site' : 'Fail this site', () => act(action), { 'data-key': action }),
      site.failed ? stateLabel('failed', 'Failed') : stateLabel('broadcasting', 'Working'),
    );
    show(screens, site.handsets.map(handset));
  });
  return panel('Simulated handsets', h('div', { class: 'row' }, field('Site', select), controls), problems, screens);
}

/** @type {Page} */
export async function simulatorPage(signal) {
  const note =
    'This network is made up, and reaches no real phone. A site that restarts has lost its warnings, and the server sends them again.';
  return h('div', {}, h('h1', {}, 'Simulator'), h('p', {}, note), simulatorPanel(signal));
}
