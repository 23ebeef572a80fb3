import { get, now, reasons } from '../api.js';
import { button, field, h, panel, quoted, remarks, show, table } from '../dom.js';
import { Pager } from '../pager.js';
import { time } from '../words.js';

/** @param {AuditEntry} entry */
function subject({ action, subject: name }) {
  const page = { warning: 'warnings', campaign: 'campaigns' }[action.split('.')[0]];
  return page ? h('a', { href: `#/${page}/${encodeURIComponent(name)}` }, name) : quoted(name);
}

/** @param {unknown} value */
const plain = (value) => (typeof value === 'string' ? value : JSON.stringify(value));

/** @type {Page} */
export async function auditPage(signal) {
  const pager = new Pager('/audit', 25);
  const inputs = { actor: h('input'), action: h('input', { placeholder: 'warning.send' }), subject: h('input') };
  const list = h('div');
  const problems = h('div', { role: 'alert' });
  let filter = {};

  /** @param {unknown} error */
  const complain = (error) => show(problems, remarks('problem', reasons(error)));

  /** @param {number} id */
  async function save(id) {
    const href = URL.createObjectURL(await get(`/audit/${id}/document`, signal));
    h('a', { href, download: `audit-${id}.txt` }).click();
    signal.addEventListener('abort', () => URL.revokeObjectURL(href));
  }

  /** @param {AuditEntry} entry */
  const row = (entry) => [
    entry.id,
    time(entry.at),
    quoted(entry.actor),
    entry.action,
    subject(entry),
    [
      Object.entries(entry.detail).map(([name, value]) =>
        h('span', { class: 'detail' }, h('b', {}, `${name} `), quoted(plain(value)), ' '),
      ),
      entry.documentSha256 &&
        button('Save the request', () => save(entry.id).catch(complain), { 'data-key': entry.id }),
    ],
  ];

  async function load() {
    const rows = (await pager.load(signal, filter)).map(row);
    show(problems);
    show(
      list,
      h('p', { class: 'note' }, `As of ${time(now())}.`),
      table('Entries', ['No.', 'When', 'Who', 'Action', 'Subject', 'Detail'], rows, 'No entry matches.'),
      pager.controls(() => load().catch(complain)),
    );
  }

  /** @param {SubmitEvent} event */
  function onsubmit(event) {
    event.preventDefault();
    filter = Object.fromEntries(Object.entries(inputs).map(([name, input]) => [name, input.value.trim()]));
    pager.rewind();
    load().catch(complain);
  }

  await load();
  const search = h(
    'form',
    { class: 'row', onsubmit },
    field('Who', inputs.actor),
    field('Action', inputs.action),
    field('Subject', inputs.subject),
    h('button', {}, 'Search'),
  );
  return h('div', { class: 'audit' }, h('h1', {}, 'Audit log'), panel('Newest first', search, problems, list));
}
