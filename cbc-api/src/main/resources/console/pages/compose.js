import { call, get, query } from '../api.js';
import { dropDraft, emptyDraft, newKey, saveDraft, savedDraft } from '../compose/draft.js';
import { Form } from '../compose/form.js';
import { askToSubmit } from '../confirm.js';
import { button, h, remarks, show } from '../dom.js';
import { onFileDropped } from '../files.js';
import { openCapFile } from './cap.js';

const NAME = 'new';
const SENT = 'Your last send, whose answer was lost, went through. Sending this form makes a second warning.';

/** @type {Page} */
export async function composePage(signal) {
  const draft = savedDraft(NAME) ?? emptyDraft();
  const earlier = h('div', { role: 'status' });

  /** The draft keeps its Idempotency-Key until a send is known to have gone through, so a late one is not doubled. */
  async function settleEarlierSend() {
    const [found] = draft.tried ? (await get(`/warnings${query({ idempotencyKey: draft.key })}`, signal)).items : [];
    if (found) {
      Object.assign(draft, { sentAs: found.id, tried: false, key: newKey() });
      saveDraft(NAME, draft);
    }
    show(
      earlier,
      draft.sentAs && remarks('notice', [[SENT, ' ', h('a', { href: `#/warnings/${draft.sentAs}` }, 'See the first')]]),
    );
  }

  /** @param {WarningRequest} body */
  async function send(body) {
    draft.tried = true;
    saveDraft(NAME, draft);
    const warning = await call('POST', '/warnings', { body, headers: { 'Idempotency-Key': draft.key } });
    if (savedDraft(NAME)?.key === draft.key) {
      dropDraft(NAME);
    }
    if (!signal.aborted) {
      location.hash = `/warnings/${warning.id}`;
    }
  }

  function clear() {
    dropDraft(NAME);
    dispatchEvent(new Event('hashchange'));
  }

  await settleEarlierSend();
  const form = new Form(draft, signal, {
    changed: () => saveDraft(NAME, draft),
    confirm: async (plan, preview) => {
      await settleEarlierSend();
      const second = draft.sentAs && { notices: [SENT, ...plan.notices], typed: 'SECOND WARNING' };
      await askToSubmit({ ...plan, ...second }, preview.state === 'awaiting-approval', 'Send', () =>
        send(plan.request),
      );
    },
  });
  const title = h(
    'div',
    { class: 'row spread' },
    h('h1', {}, 'New warning'),
    h('div', { class: 'row' }, h('a', { href: '#/cap' }, 'From a CAP file'), button('Clear the form', clear)),
  );
  return onFileDropped(h('div', {}, title, earlier, form.element), openCapFile);
}
