/** The languages side by side, each with the phone that shows it. */
import { button, field, h, options, remarks, show } from '../dom.js';
import { levelOf } from '../levels.js';
import { alertCard, phone, textOf } from '../phone.js';
import { session } from '../session.js';
import { count, language, languages } from '../words.js';

const MOST = 20;

/** @param {string} character */
function visible(character) {
  const code = (character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0');
  return /[\p{Z}\p{C}\p{M}]/u.test(character) ? `U+${code}` : character;
}

/** @param {Message} message */
function fit({ pages, room, forcingUcs2 }) {
  const wide = forcingUcs2?.length
    ? ['. Pages hold less than half, because of ', h('bdi', {}, forcingUcs2.slice(0, 5).map(visible).join(' '))]
    : [];
  return [`${count(pages, 'page')} of 15, ${count(room ?? 0, 'character')} left`, ...wide];
}

export class TextsEditor {
  element = h('div', {});
  /** @type {{input: HTMLTextAreaElement, note: HTMLElement, screen: HTMLElement}[]} */
  #cards = [];
  #languages = languages();
  #texts;
  #changed;

  /**
   * @param {TextRequest[]} texts are changed in place
   * @param {() => void} changed
   */
  constructor(texts, changed) {
    this.#texts = texts;
    this.#changed = changed;
    this.#build();
  }

  /**
   * @param {import('../levels.js').Level | null} level
   * @param {Message[]} messages of the preview, which has none for a text that is refused
   * @param {Problem[]} problems
   */
  render(level, messages, problems) {
    this.#texts.forEach((text, i) => {
      const { input, note, screen } = this.#cards[i];
      const message = messages.find((it) => it.id.toLowerCase() === (text.id ?? text.language).toLowerCase());
      const own = problems.filter((it) => it.field.startsWith(`texts[${i}]`)).map((it) => it.message);
      input.setAttribute('aria-invalid', String(own.length > 0));
      show(note, remarks('problem', own) || (message && text.text.trim() && fit(message)));
      const shown = level && message ? levelOf(message) : level;
      const content = message && text.text.trim() ? textOf(message) : text.text;
      show(screen, phone(`On a phone, in ${language(text.language)}`, alertCard(shown, content, text.language)));
    });
  }

  #build() {
    this.#cards = [];
    this.element.replaceChildren(
      h(
        'div',
        {},
        this.#texts.length === 0 && remarks('notice', ['This warning has no text: it is an alarm alone, or data.']),
      ),
      h(
        'div',
        { class: 'texts' },
        this.#texts.map((text, i) => this.#card(text, i)),
      ),
      button('Add a language', () => this.#add(), { disabled: this.#texts.length >= MOST }),
    );
  }

  #add() {
    const unused = [
      ...session.settings.localLanguages,
      'en',
      'fr',
      'de',
      'es',
      ...this.#languages.map(([code]) => code),
    ];
    const language = unused.find((code) => this.#texts.every((text) => text.language !== code)) ?? 'en';
    // Where each text has a level of its own, the new one has that of the first.
    this.#texts.push({ language, text: '', category: this.#texts[0]?.category });
    this.#rebuild(this.#texts.length - 1);
  }

  /** @param {number} focused */
  #rebuild(focused) {
    this.#build();
    this.element.querySelectorAll('select')[focused]?.focus();
    this.#changed();
  }

  /**
   * @param {TextRequest} text
   * @param {number} i
   */
  #card(text, i) {
    const edit = () => {
      Object.assign(text, { language: select.value, text: input.value });
      input.lang = select.value;
      this.#changed();
    };
    const share = () => {
      text.area = undefined;
      this.#rebuild(i);
    };
    const remove = () => {
      this.#texts.splice(i, 1);
      this.#rebuild(0);
    };
    /** @type {[string, string][]} */
    const unlisted = this.#languages.some(([code]) => code === text.language)
      ? []
      : [[text.language, language(text.language)]];
    const select = h('select', { onchange: edit }, options([...unlisted, ...this.#languages], text.language));
    const input = h('textarea', { rows: 4, dir: 'auto', lang: text.language, oninput: edit }, text.text);
    const card = { input, note: h('div', { class: 'note' }), screen: h('div') };
    this.#cards.push(card);
    return h(
      'div',
      { class: 'text' },
      h(
        'div',
        { class: 'row' },
        field(`Language ${i + 1}`, select),
        this.#texts.length > 1 && button('Remove', remove, { 'aria-label': `Remove language ${i + 1}` }),
      ),
      field(`Text ${i + 1}`, input, card.note),
      text.area && remarks('notice', [['This text has an area of its own. ', button('Use the common area', share)]]),
      card.screen,
    );
  }
}
