import { h } from './dom.js';
import { levelOf, toneOf } from './levels.js';
import { language } from './words.js';

/** In characters. Such a text scrolls, as it does on a phone. */
const LONG = 300;

/**
 * An alert, much as a phone shows it.
 * @param {import('./levels.js').Level | null} level
 * @param {string | undefined} text
 * @param {string | null | undefined} lang
 */
export const alertCard = (level, text, lang) =>
  h(
    'div',
    { class: `alert ${level ? toneOf(level) : ''}` },
    h('strong', {}, level ? `${level.test ? 'TEST: ' : ''}${level.name}` : 'No level chosen'),
    h('p', { dir: 'auto', lang, ...(text && text.length > LONG ? { class: 'long', tabindex: 0 } : {}) }, text),
  );

/**
 * @param {string} caption
 * @param {import('./dom.js').Child} screen
 */
export const phone = (caption, screen) =>
  h('figure', { class: 'phone' }, h('div', { class: 'screen' }, screen), h('figcaption', {}, caption));

/**
 * From the encoded pages where there are any, since those are what is broadcast.
 * @param {Message} message
 */
export const textOf = (message) =>
  message.pageTexts?.join('') ?? message.text ?? (message.pages ? '(binary data)' : '(an alarm with no text)');

/** @param {Message[]} messages */
export const phones = (messages) =>
  h(
    'div',
    { class: 'phones' },
    messages.map((it) => phone(language(it.language), alertCard(levelOf(it), textOf(it), it.language))),
  );
