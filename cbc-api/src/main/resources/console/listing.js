/** Warnings as rows of a table, and the cancel that each one offers. */
import { call } from './api.js';
import { ask, wording } from './confirm.js';
import { button, h, quoted, table } from './dom.js';
import { labelled, levelOfAll } from './levels.js';
import { textOf } from './phone.js';
import { isAtLeast } from './session.js';
import { intent, isOpen, progress, stateLabel } from './states.js';
import { number, time } from './words.js';

/**
 * @param {Warning} warning
 * @param {() => void} refresh
 */
export function cancelButton({ id, version, state, messages }, refresh) {
  const level = levelOfAll(messages);
  const cancel = () =>
    ask({
      tone: 'plain',
      title: `Cancel this ${level.test ? 'test' : 'LIVE alert'}?`,
      body: [
        wording(messages.filter((it) => !it.cancelled)),
        h('p', {}, 'It stops in every cell. Phones that have shown it keep it, and get no all-clear.'),
      ],
      action: 'Stop broadcasting',
      run: () => call('POST', `/warnings/${id}/cancel`),
    }).then(refresh);
  return isOpen(state) && isAtLeast('sender') && button('Cancel …', cancel, { 'data-key': `cancel ${id} ${version}` });
}

/**
 * The first text, as a link.
 * @param {string} href
 * @param {Message[]} messages
 */
export const headline = (href, [first]) =>
  h('a', { href, class: 'headline', 'data-key': href }, first ? quoted(textOf(first), first.language) : '(no text)');

/**
 * @param {string} name
 * @param {Warning[]} warnings
 * @param {string} ifEmpty
 * @param {() => void} refresh
 */
export function warningTable(name, warnings, ifEmpty, refresh) {
  const acts = isAtLeast('sender') && warnings.some((it) => isOpen(it.state));
  return table(
    name,
    ['Level', 'Text', 'State', 'Delivery', 'Starts', ...(acts ? ['Action'] : [])],
    warnings.map((it) => [
      labelled(levelOfAll(it.messages), !isOpen(it.state)),
      headline(`#/warnings/${it.id}`, it.messages),
      intent(it.state),
      [
        h('div', { class: 'figure' }, progress(it)),
        it.delivery.failed > 0 && stateLabel('failed', `${number(it.delivery.failed)} failed`),
      ],
      h('time', { datetime: it.startsAt }, time(it.startsAt)),
      ...(acts ? [cancelButton(it, refresh)] : []),
    ]),
    ifEmpty,
  );
}
