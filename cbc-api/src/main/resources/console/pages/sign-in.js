import { useKey } from '../api.js';
import { field, h, remarks, show } from '../dom.js';

/**
 * @param {boolean} refused whether the server has turned a key down
 * @param {() => void} proceed
 */
export function signInPage(refused, proceed) {
  const key = h('input', { type: 'password', autocomplete: 'current-password', required: true });
  const note = h('div', { role: 'alert' }, refused && remarks('problem', ['That key is wrong, expired or revoked.']));

  /** @param {SubmitEvent} event */
  function onsubmit(event) {
    event.preventDefault();
    if (/^[ -~]+$/.test(key.value.trim())) {
      useKey(key.value.trim());
      proceed();
    } else {
      show(note, remarks('problem', ['A key has only plain letters, digits and signs.']));
    }
  }

  return h(
    'form',
    { class: 'panel sign-in', onsubmit },
    h('h1', {}, 'Sign in'),
    h('p', {}, 'to the Cell Broadcast Centre. Your key is kept in this tab until you close it or sign out.'),
    field('Key', key, note),
    h('button', { class: 'primary' }, 'Sign in'),
  );
}
