/** Picks a tracking area or a geocode by name, with the server's suggestions. */
import { all, get, query } from '../api.js';
import { button, field, h, options, show } from '../dom.js';
import { count } from '../words.js';

/**
 * A browser hides a suggestion that lacks the typed text, so one that the server found without its accents repeats it.
 * @param {Suggestion} item
 * @param {string} typed
 */
function label({ value, name, cells }, typed) {
  if (!name) {
    return cells && count(cells, 'cell');
  }
  return `${value} ${name}`.toLowerCase().includes(typed.toLowerCase()) ? name : `${name} (${typed})`;
}

/**
 * @param {AbortSignal} signal
 * @param {(scheme: string, value: string) => void} add the scheme is empty for a tracking area
 */
export function picker(signal, add) {
  const suggestions = h('datalist', { id: 'suggestions' });
  const kind = h('select', { onchange: suggest }, options([['', 'Tracking area']]));
  const value = h('input', { list: 'suggestions', autocomplete: 'off', onfocus: suggest, oninput: suggest });
  let asking = new AbortController();

  async function suggest() {
    asking.abort();
    asking = new AbortController();
    const path = kind.value ? '/geocodes/values' : '/tracking-areas';
    const search = query({ scheme: kind.value, search: value.value.trim(), limit: 50 });
    // Without suggestions a name can still be typed.
    const page = await get(path + search, AbortSignal.any([signal, asking.signal])).catch(() => null);
    /** @type {Suggestion[] | undefined} */
    const items = page?.items;
    if (items) {
      show(
        suggestions,
        items.map((it) => h('option', { value: it.value ?? it.trackingArea }, label(it, value.value.trim()))),
      );
    }
  }

  function take() {
    if (value.value.trim()) {
      add(kind.value, value.value.trim());
      value.value = '';
    }
  }

  value.addEventListener('keydown', (event) => event.key === 'Enter' && take());
  all('/geocodes', signal).then(
    (schemes) => kind.append(...options(schemes.map(({ scheme }) => [scheme, `Geocode ${scheme}`]))),
    () => kind.append(h('option', { disabled: true }, 'The geocodes did not load')),
  );
  return {
    element: h(
      'div',
      { class: 'row picker' },
      field('Or pick by', kind),
      field('Code', value),
      suggestions,
      button('Add', take),
    ),
    hasUnadded: () => value.value.trim() !== '',
  };
}
