/** A CAP file goes to the server as it is, so that its signature holds and a later message can refer to it. */
import { call, problemText, query, reasons } from '../api.js';
import { ask, askToSubmit, statement } from '../confirm.js';
import { button, field, h, options, panel, quoted, remarks, show } from '../dom.js';
import { filePicker, onFileDropped, snapshot } from '../files.js';
import { MapView } from '../map/map.js';
import { phones } from '../phone.js';
import { cellsOf, inventory, planOf } from '../plan.js';
import { session } from '../session.js';

/** @type {File | null} */
let dropped = null;

/** @param {File} file one that was dropped on another page */
export function openCapFile(file) {
  dropped = file;
  location.hash = '/cap';
}

/** @type {Page} */
export async function capPage(signal) {
  const { capProfile, capProfiles } = session.settings;
  const profile = h(
    'select',
    { onchange: () => file && check(file) },
    options(
      capProfiles.map((it) => [it, it]),
      capProfile,
    ),
  );
  const result = h('div', { role: 'status' });
  const map = new MapView(signal, inventory);
  let file = dropped;
  let checking = new AbortController();
  dropped = null;

  /** @param {File} chosen */
  async function check(chosen) {
    file = chosen;
    checking.abort();
    checking = new AbortController();
    const own = AbortSignal.any([signal, checking.signal]);
    const parameters = query({ profile: profile.value });
    const name = h('h3', {}, quoted(chosen.name));
    result.replaceChildren();
    map.showShapes([]);
    map.show(null);
    try {
      const body = await snapshot(chosen);
      /** @type {Preview & {request?: WarningRequest}} */
      const preview = await call('POST', `/cap/preview${parameters}`, { body, signal: own });
      const { request, problems, notices } = preview;
      const send = () => call('POST', `/cap${parameters}`, { body });
      const plan = request && problems.length === 0 ? await planOf(request, preview, own) : null;
      const review = () =>
        (plan
          ? askToSubmit(plan, preview, 'Send', send)
          : ask({
              tone: 'plain',
              title: 'Submit this CAP message?',
              body: remarks('notice', notices),
              action: 'Submit it',
              run: send,
            })
        ).then((answer) => answer && conclude(name, answer));
      show(
        result,
        name,
        remarks('problem', problems.map(problemText)),
        phones(preview.messages),
        plan ? statement(plan) : remarks('notice', notices),
        problems.length === 0 && button('Review …', review, { class: 'primary' }),
      );
      if (request) {
        map.showShapes((request.texts ?? []).map((text) => text.area));
        await map.show(cellsOf(request)).then((cells) => cells && map.fit());
      }
    } catch (error) {
      if (!own.aborted) {
        show(result, name, remarks('problem', reasons(error)));
      }
    }
  }

  /**
   * @param {HTMLElement} name
   * @param {{outcome: string, note: string, id?: string}} answer
   */
  function conclude(name, { outcome, note, id }) {
    if (id && ['sent', 'updated', 'cancelled'].includes(outcome)) {
      location.hash = `/warnings/${id}`;
    } else {
      result.replaceChildren(
        name,
        h('div', {}, remarks('notice', [note]), id && h('a', { href: `#/warnings/${id}` }, 'See the warning')),
      );
    }
  }

  if (file) {
    check(file);
  }
  return onFileDropped(
    h(
      'div',
      {},
      h(
        'div',
        { class: 'row spread' },
        h('h1', {}, 'New warning from a CAP file'),
        h('a', { href: '#/new' }, 'Write one instead'),
      ),
      h(
        'div',
        { class: 'columns' },
        panel('What', filePicker('CAP file', check), field('Profile', profile), result),
        panel('Where', map.element),
      ),
    ),
    check,
  );
}
