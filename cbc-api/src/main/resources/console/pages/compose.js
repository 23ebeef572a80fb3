import { all, call, get } from '../api.js';
import { attemptOf, draftOf, dropDraft, requestOf, saveDraft, savedDraft } from '../compose/draft.js';
import { Form } from '../compose/form.js';
import { askToSubmit } from '../confirm.js';
import { button, h, remarks } from '../dom.js';
import { onFileDropped } from '../files.js';
import { isOpen } from '../states.js';
import { count, language } from '../words.js';
import { openCapFile } from './cap.js';

/** @param {Warning | undefined} warning */
function watch(warning) {
  if (warning) {
    location.hash = `/warnings/${warning.id}`;
  }
}

/** @type {Page} */
export async function composePage(signal) {
  const draft = savedDraft();
  let attempt = attemptOf(draft);

  async function send() {
    draft.attempt = attempt;
    saveDraft(draft);
    const warning = await call('POST', '/warnings', {
      body: attempt.request,
      headers: { 'Idempotency-Key': attempt.key },
    });
    dropDraft();
    return warning;
  }

  function clear() {
    dropDraft();
    dispatchEvent(new Event('hashchange'));
  }

  const form = new Form(draft, signal, {
    update: false,
    changed: () => saveDraft(draft),
    request: () => {
      attempt = attemptOf(draft);
      return attempt.request;
    },
    confirm: (plan, preview) => askToSubmit(plan, preview, 'Send', send).then(watch),
  });
  const title = h(
    'div',
    { class: 'row spread' },
    h('h1', {}, 'New warning'),
    h('div', { class: 'row' }, h('a', { href: '#/cap' }, 'From a CAP file'), button('Clear the form', clear)),
  );
  return onFileDropped(h('div', {}, title, form.element), openCapFile);
}

/**
 * What an update does that its sender may not expect.
 * @param {Warning} warning
 * @param {import('../confirm.js').Plan} plan
 */
function consequences(warning, { messages, chosen }) {
  const fresh = messages.filter(
    (it) => !warning.messages.some((old) => old.text === it.text && old.messageIdentifier === it.messageIdentifier),
  );
  const { cells, stopped } = warning.delivery;
  return warning.state === 'active'
    ? [
        ...(fresh.length
          ? [`Phones alert again for the new text in ${fresh.map((it) => language(it.language)).join(', ')}.`]
          : []),
        ...(chosen.cells === cells - stopped ? [] : [`Until now it is meant for ${count(cells - stopped, 'cell')}.`]),
      ]
    : [];
}

/** @type {Page} */
export async function updatePage(signal, id) {
  /** @type {Warning} */
  const warning = await get(`/warnings/${id}`, signal);
  /** @type {Version[]} */
  const versions = await all(`/warnings/${id}/versions`, signal);
  const whole = versions.findLast((it) => ['send', 'update'].includes(it.change));
  const pending = warning.approval?.request;
  const base = pending ?? whole?.request;
  const title = h(
    'div',
    { class: 'row spread' },
    h('h1', {}, 'Update a warning'),
    h('a', { href: `#/warnings/${id}` }, 'Back to the warning'),
  );
  if (!base || !isOpen(warning.state)) {
    return h('div', {}, title, h('p', {}, 'This warning is over, and cannot be updated.'));
  }
  const ended = pending ? [] : warning.messages.filter((it) => it.cancelled).map((it) => it.id.toLowerCase());
  const draft = draftOf({
    ...base,
    texts: base.texts?.filter((it) => !ended.includes((it.id ?? it.language).toLowerCase())),
  });
  const cautions = [
    ...(pending ? ['This starts from the version that awaits approval, and takes its place.'] : []),
    ...(!pending && whole !== versions.at(-1)
      ? ['Part of this warning has been cancelled. An update broadcasts it again in all of the area shown here.']
      : []),
  ];
  const form = new Form(draft, signal, {
    update: true,
    changed: () => undefined,
    request: () => requestOf(draft),
    confirm: (plan, preview) =>
      askToSubmit(
        { ...plan, notices: [...cautions, ...consequences(warning, plan), ...plan.notices] },
        preview,
        'Update',
        () => call('PUT', `/warnings/${id}`, { body: plan.request, headers: { 'If-Match': `"${warning.version}"` } }),
      ).then(watch),
  });
  return h('div', {}, title, remarks('notice', cautions), form.element);
}
