import { ApiError, all, call, get } from '../api.js';
import { draftOf, dropDraft, saveDraft, savedDraft } from '../compose/draft.js';
import { Form } from '../compose/form.js';
import { askToSubmit } from '../confirm.js';
import { button, h, quoted, remarks } from '../dom.js';
import { levelOfAll } from '../levels.js';
import { intended, isOpen } from '../states.js';
import { count, language } from '../words.js';

const RESTORES = 'Part of its area has been cancelled. An update broadcasts it again in all of the area on the map.';
const OVERTAKEN =
  'The warning has been changed since you opened it. Reload this page to start from its present version.';

/**
 * A pending version does not raise the warning's own.
 * @param {Warning} warning
 */
const stampOf = ({ version, approval }) => `${version} ${approval?.version} ${approval?.state}`;

/**
 * Less the languages that have been cancelled, and the parts of its area that a cancel has named.
 * @param {WarningRequest} request
 * @param {Message[]} messages
 * @param {Version[]} cancels
 */
function remainder(request, messages, cancels) {
  const ended = messages.filter((it) => it.cancelled).map((it) => it.id.toLowerCase());
  const draft = draftOf({
    ...request,
    texts: request.texts?.filter((it) => !ended.includes((it.id ?? it.language).toLowerCase())),
  });
  const named = new Set(
    cancels.flatMap((it) => Object.values(it.request.area ?? {}).flat()).map((part) => JSON.stringify(part)),
  );
  const kept = Object.entries(draft.parts).map(([kind, parts]) => [
    kind,
    parts.filter((part) => !named.has(JSON.stringify(part))),
  ]);
  return { ...draft, parts: Object.fromEntries(kept) };
}

/**
 * What an update does that its sender may not expect.
 * @param {Warning} warning
 * @param {import('../confirm.js').Plan} plan
 */
function consequences(warning, { messages, chosen }) {
  const present = warning.messages.filter((it) => !it.cancelled);
  const fresh = messages.filter(
    (it) => !present.some((old) => old.text === it.text && old.messageIdentifier === it.messageIdentifier),
  );
  const dropped = present.filter((old) => !messages.some((it) => it.id === old.id));
  /** @param {Message[]} some */
  const names = (some) => some.map((it) => language(it.language)).join(', ');
  const cells = intended(warning.delivery);
  return [
    ...(fresh.length ? [`Phones alert again for the new text in ${names(fresh)}.`] : []),
    ...(dropped.length ? [`The text in ${names(dropped)} stops.`] : []),
    ...(chosen.cells === cells ? [] : [`Until now it is meant for ${count(cells, 'cell')}.`]),
  ];
}

/**
 * An update waits also when only the version before it is of a level that needs approval.
 * @param {WarningRequest} request
 * @param {AbortSignal} signal
 */
async function needsApproval(request, signal) {
  const body = { ...request, area: undefined, texts: request.texts?.map((text) => ({ ...text, area: undefined })) };
  return (await call('POST', '/warnings/preview', { body, signal })).state === 'awaiting-approval';
}

/** @type {Page} */
export async function updatePage(signal, id) {
  const path = `/warnings/${id}`;
  /** @type {Warning} */
  const warning = await get(path, signal);
  /** @type {Version[]} */
  const versions = await all(`${path}/versions`, signal);
  const whole = versions.findLast((it) => ['send', 'update'].includes(it.change));
  const pending = warning.approval?.request;
  const base = pending ?? whole?.request;
  if (!base || !isOpen(warning.state)) {
    return h(
      'div',
      {},
      h('h1', {}, 'Update a warning'),
      h('a', { href: `#${path}` }, 'This warning is over, and cannot be updated.'),
    );
  }
  const cuts = versions.filter(
    (it) => whole && it.version > whole.version && (it.change === 'stop-all' || it.request.area),
  );
  const present = pending ? draftOf(pending) : remainder(base, warning.messages, cuts);
  const saved = savedDraft(id);
  const draft = saved?.key === stampOf(warning) ? saved : { ...present, key: stampOf(warning) };
  const unsent =
    saved && saved !== draft ? saved.texts.filter((it) => !draft.texts.some(({ text }) => text === it.text)) : [];
  const cautions = pending ? ['This starts from the version that awaits approval, and takes its place.'] : [];

  /** @param {WarningRequest} body */
  async function put(body) {
    if (stampOf(await get(path)) !== stampOf(warning)) {
      throw new ApiError(412, [{ field: '', message: OVERTAKEN }]);
    }
    await call('PUT', path, { body, headers: { 'If-Match': `"${warning.version}"` } });
    dropDraft(id);
    if (!signal.aborted) {
      location.hash = path;
    }
  }

  function discard() {
    dropDraft(id);
    location.hash = path;
  }

  const untouched = JSON.stringify({ ...present, key: draft.key });
  const form = new Form(draft, signal, {
    present: {
      level: levelOfAll(pending ? (warning.approval?.messages ?? []) : warning.messages),
      started: warning.state === 'active',
    },
    changed: () => (JSON.stringify(draft) === untouched ? dropDraft(id) : saveDraft(id, draft)),
    confirm: async (plan, preview) => {
      const held = preview.state === 'awaiting-approval' || (await needsApproval(whole?.request ?? base, signal));
      const widens = cuts.length > 0 && (plan.chosen.cells === 0 || plan.chosen.cells > intended(warning.delivery));
      const notices = [
        ...(widens ? [RESTORES] : []),
        ...cautions,
        ...(warning.state === 'active' ? consequences(warning, plan) : []),
        ...plan.notices,
      ];
      await askToSubmit({ ...plan, notices, typed: widens ? 'WIDER AREA' : undefined }, held, 'Update', () =>
        put(plan.request),
      );
    },
  });
  return h(
    'div',
    {},
    h('div', { class: 'row spread' }, h('h1', {}, 'Update a warning'), button('Leave it as it is', discard)),
    remarks('notice', [
      ...(cuts.length > 0 ? [RESTORES] : []),
      ...cautions,
      ...unsent.map((it) => ['It has been changed since you wrote, and did not send: ', quoted(it.text, it.language)]),
    ]),
    form.element,
  );
}
