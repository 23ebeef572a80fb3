/** Elements are built from nodes and strings, never from markup, so that a text can only be text. */

/** @typedef {Node | string | number | false | null | undefined} Leaf */
/** @typedef {Leaf | Leaf[] | (Leaf | Leaf[])[]} Child */
/** @typedef {Record<string, string | number | boolean | null | undefined | ((event: any) => unknown)>} Attributes */

let lastId = 0;

/** @param {Child[]} children */
function nodes(children) {
  return children
    .flat(2)
    .filter((child) => child !== false && child != null && child !== '')
    .map((child) => (child instanceof Node ? child : document.createTextNode(String(child))));
}

/**
 * An attribute whose value is a function is a listener, as in `onclick`.
 * @template {keyof HTMLElementTagNameMap} T
 * @param {T} tag
 * @param {Attributes} [attributes]
 * @param {Child[]} children
 */
export function h(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === 'function') {
      element.addEventListener(name.slice('on'.length), value);
    } else if (value !== false && value != null) {
      element.setAttribute(name, value === true ? '' : String(value));
    }
  }
  element.append(...nodes(children));
  return element;
}

/**
 * Gives an element new content, and keeps the nodes that have not changed, so that a refresh takes away no focus,
 * selection or click. A control that is kept has its old listener, so its `data-key` must name all that it acts on.
 * @param {Element} parent
 * @param {Child[]} children
 */
export function show(parent, ...children) {
  const focused = document.activeElement;
  merge(parent, nodes(children));
  if (focused && !focused.isConnected) {
    const heir = parent.querySelector(`[data-key="${CSS.escape(focused.getAttribute('data-key') ?? '')}"]`);
    /** @type {HTMLElement | null} */ (heir ?? document.querySelector('h1'))?.focus({ preventScroll: true });
  }
}

/**
 * @param {Node} parent
 * @param {Node[]} wanted
 */
function merge(parent, wanted) {
  const present = [...parent.childNodes];
  wanted.forEach((node, i) => {
    const old = present[i];
    if (!old) {
      parent.appendChild(node);
    } else if (node instanceof Element && old.cloneNode().isEqualNode(node.cloneNode())) {
      merge(old, [...node.childNodes]);
    } else if (!old.isEqualNode(node)) {
      old.replaceWith(node);
    }
  });
  for (const surplus of present.slice(wanted.length)) {
    surplus.remove();
  }
}

/**
 * @param {Child} label
 * @param {(event: MouseEvent) => unknown} onclick
 * @param {Attributes} [attributes]
 */
export const button = (label, onclick, attributes = {}) =>
  h('button', { type: 'button', onclick, ...attributes }, label);

/**
 * @param {string} label
 * @param {HTMLElement} control
 * @param {HTMLElement} [note] describes the control, or what is wrong with it
 */
export function field(label, control, note) {
  control.id ||= `field-${++lastId}`;
  if (note) {
    note.id = `${control.id}-note`;
    control.setAttribute('aria-describedby', note.id);
  }
  return h('div', { class: 'field' }, h('label', { for: control.id }, label), control, note);
}

/**
 * @param {string} label
 * @param {HTMLInputElement} box
 */
export const choice = (label, box) => h('label', { class: 'choice' }, box, label);

/**
 * @param {[value: string, label: string][]} choices
 * @param {string} [chosen]
 */
export const options = (choices, chosen) =>
  choices.map(([value, label]) => h('option', { value, selected: value === chosen }, label));

/**
 * @param {string} title
 * @param {Child[]} children
 */
export const panel = (title, ...children) => h('section', { class: 'panel' }, h('h2', {}, title), ...children);

/**
 * @param {string} name for those who do not see the heading above it
 * @param {string[]} columns
 * @param {Child[][]} rows
 * @param {string} ifEmpty
 */
export function table(name, columns, rows, ifEmpty) {
  if (rows.length === 0) {
    return h('p', { class: 'empty' }, ifEmpty);
  }
  const head = columns.map((title) => h('th', { scope: 'col' }, title));
  const body = rows.map((row) => h('tr', {}, ...row.map((cell) => h('td', {}, cell))));
  return h(
    'div',
    { class: 'scroll', role: 'region', 'aria-label': name, tabindex: 0 },
    h('table', {}, h('thead', {}, h('tr', {}, head)), h('tbody', {}, body)),
  );
}

/** @param {[term: string, value: Child][]} pairs those with no value are left out */
export const facts = (pairs) =>
  h('dl', { class: 'facts' }, ...pairs.map(([term, value]) => !!value && [h('dt', {}, term), h('dd', {}, value)]));

/**
 * Somebody's text, in its own direction, which cannot reorder the words around it.
 * @param {string | null | undefined} text
 * @param {string | null} [language]
 */
export const quoted = (text, language) => h('bdi', { class: 'quoted', lang: language }, text);

/**
 * @param {'problem' | 'notice'} kind
 * @param {Child[]} lines
 */
export const remarks = (kind, lines) =>
  lines.length > 0 && h('ul', { class: `remarks ${kind}` }, ...lines.map((line) => h('li', {}, line)));
