/** The step between a wish and an act that reaches phones. */
import { ApiError, now, reasons } from './api.js';
import { button, facts, field, h, remarks, show } from './dom.js';
import { labelled, levelOf, levelOfAll, toneOf } from './levels.js';
import { textOf } from './phone.js';
import { areasOf } from './plan.js';
import { cellsByGeneration, GENERATIONS, language, ownTimes, time } from './words.js';

const IN_DOUBT = 'It may or may not have been carried out. Trying again is safe: nothing is done twice.';

/**
 * @template T
 * @typedef {object} Question
 * @property {'live' | 'test' | 'plain'} tone
 * @property {string} title
 * @property {import('./dom.js').Child} body
 * @property {string} action
 * @property {string} [typed] what must be typed first
 * @property {() => Promise<T>} run must be safe to repeat
 */

/**
 * @template T
 * @param {Question<T>} question
 * @returns {Promise<T | undefined>} what the act gave, or nothing if the user went back
 */
export function ask({ tone, title, body, action, typed, run }) {
  if (document.querySelector('dialog')) {
    return Promise.resolve(undefined);
  }
  return new Promise((resolve) => {
    let busy = false;
    let inDoubt = false;
    const errors = h('div', { role: 'alert' });
    const proof = h('input', { autocomplete: 'off', autocapitalize: 'characters', oninput: enable });
    const back = button('Go back', () => dialog.close());
    const act = button(action, carryOut, { class: `primary ${tone}` });
    const dialog = h(
      'dialog',
      { class: tone, 'aria-labelledby': 'question', oncancel: (event) => busy && event.preventDefault(), onclose },
      // The focus starts here, so that a key that is still held down confirms nothing.
      h('h2', { id: 'question', tabindex: -1, autofocus: true }, title),
      h('div', { class: 'body', role: 'group', 'aria-label': 'Details', tabindex: 0 }, body),
      h(
        'div',
        { class: 'foot' },
        errors,
        typed && field(`To confirm, type ${typed}`, proof),
        h('div', { class: 'row' }, back, act),
      ),
    );

    function enable() {
      act.disabled = !!typed && proof.value.trim().toUpperCase() !== typed.toUpperCase();
      act.setAttribute('aria-disabled', String(busy || act.disabled));
      back.disabled = busy;
    }

    function onclose() {
      dialog.remove();
      if (!busy) {
        resolve(undefined);
      }
    }

    /** @param {MouseEvent} event the second click of a double click may be meant for what opened the dialog */
    async function carryOut(event) {
      if (busy || event.detail > 1) {
        return;
      }
      busy = true;
      enable();
      show(errors, h('p', {}, 'Waiting for the server …'));
      try {
        resolve(await run());
        dialog.close();
      } catch (error) {
        const refused = error instanceof ApiError && !error.inDoubt;
        inDoubt ||= !refused;
        const verdict = inDoubt
          ? 'The earlier try may have been carried out. Look before you act again.'
          : 'This was not carried out.';
        show(errors, remarks('problem', [...reasons(error), refused ? verdict : IN_DOUBT]));
        // A browser closes a dialog on a second Escape, whatever it is told.
        if (!dialog.open) {
          document.body.append(dialog);
          dialog.showModal();
        }
      }
      busy = false;
      enable();
    }

    enable();
    document.body.append(dialog);
    dialog.showModal();
  });
}

/** @param {Message[]} messages */
export const wording = (messages) =>
  messages.map((message) =>
    h(
      'figure',
      { class: 'wording' },
      h('figcaption', {}, `${language(message.language)} · ${levelOf(message).name}${ownTimes(message)}`),
      h('p', { dir: 'auto', lang: message.language }, textOf(message)),
    ),
  );

/**
 * @typedef {object} Plan what is about to be broadcast
 * @property {Message[]} messages
 * @property {WarningRequest} request
 * @property {CellMap} chosen
 * @property {CellMap} network
 * @property {import('./dom.js').Child[]} notices
 * @property {string} [typed] what must be typed, where the plan holds a surprise
 */

/**
 * A shape around every cell counts too.
 * @param {Plan} plan
 */
const isEverywhere = ({ request, chosen, network }) =>
  areasOf(request).some((area) => area.wholeNetwork) || (chosen.cells > 0 && chosen.cells >= network.cells);

/** @param {WarningRequest} request */
function duration({ expiresAt, numberOfBroadcasts }) {
  const ends = [expiresAt && `at ${time(expiresAt)}`, numberOfBroadcasts && `after ${numberOfBroadcasts} broadcasts`];
  return ends.filter(Boolean).join(', or ') || 'when it is cancelled';
}

/** @param {Plan} plan */
export function statement(plan) {
  const { messages, request, chosen, network, notices } = plan;
  const missed = Object.keys(network.technologies).filter((it) => chosen.cells > 0 && !chosen.technologies[it]);
  const cells = chosen.cells > 0 ? cellsByGeneration(chosen) : 'the number of cells is not known';
  return [
    facts([
      ['Level', labelled(levelOfAll(messages))],
      ['Where', h('strong', {}, isEverywhere(plan) ? `THE WHOLE NETWORK: ${cells}` : cells)],
      ['Geofence', request.geofence && 'phones outside the shapes may stay silent'],
      ['Starts', request.startsAt && Date.parse(request.startsAt) > now() ? time(request.startsAt) : 'at once'],
      ['Ends', duration(request)],
    ]),
    remarks('notice', [
      ...missed.map((it) => `No ${GENERATIONS[it]} cell is chosen, so phones on ${GENERATIONS[it]} are not alerted.`),
      ...(new Set(areasOf(request).map((area) => JSON.stringify(area))).size > 1
        ? ['Its texts have different areas, which are counted together.']
        : []),
      ...notices,
    ]),
  ];
}

/**
 * @template T
 * @param {Plan} plan
 * @param {string} verb such as Send
 * @param {() => Promise<T>} run
 */
export function askToBroadcast(plan, verb, run) {
  const level = levelOfAll(plan.messages);
  return ask({
    tone: toneOf(level),
    title: level.test ? 'TEST: not a real emergency' : 'LIVE ALERT: this goes to the public',
    // Long texts must not push the rest out of view.
    body: [statement(plan), wording(plan.messages)],
    action: `${verb} ${level.test ? 'test' : 'LIVE alert'}`,
    typed: plan.typed ?? (isEverywhere(plan) ? 'WHOLE NETWORK' : undefined),
    run,
  });
}

/**
 * For a sender, whose warning may have to wait for a second person.
 * @template T
 * @param {Plan} plan
 * @param {boolean} held
 * @param {string} verb
 * @param {() => Promise<T>} run
 */
export function askToSubmit(plan, held, verb, run) {
  const notices = ['Nothing changes on air until a second person approves it.', ...plan.notices];
  return held ? askToBroadcast({ ...plan, notices }, 'Ask for approval of this', run) : askToBroadcast(plan, verb, run);
}
