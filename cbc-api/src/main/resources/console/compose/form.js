/** The form for a new warning or an update, with its live preview. */
import { call, problemText, reasons } from '../api.js';
import { button, field, h, options, panel, remarks, show } from '../dom.js';
import { labelled, levelAsked, levelChoices, toneOf } from '../levels.js';
import { planOf } from '../plan.js';
import { count } from '../words.js';
import { AreaEditor } from './area.js';
import { areaOf, requestOf, sharesArea } from './draft.js';
import { TextsEditor } from './texts.js';

const PAUSE_MILLIS = 200;

/** @type {[string, string][]} */
const DURATIONS = [
  ['0', 'When it is cancelled'],
  ['15', 'After 15 minutes'],
  ['60', 'After 1 hour'],
  ['180', 'After 3 hours'],
  ['720', 'After 12 hours'],
  ['1440', 'After 24 hours'],
];

/**
 * @typedef {object} Purpose
 * @property {{level: import('../levels.js').Level, started: boolean}} [present] the warning that is being updated
 * @property {() => void} changed
 * @property {(plan: import('../confirm.js').Plan, preview: Preview) => Promise<unknown>} confirm
 */

export class Form {
  #levelNote = h('div', { class: 'note' });
  #general = h('div', { role: 'status' });
  #summary = h('div', { role: 'status' });
  #bar = h('div', { class: 'bar' });
  /** @type {Preview | null} */
  #preview = null;
  /** @type {string[]} */
  #failure = [];
  /** Until then, what is merely missing is not held against the user. */
  #reviewed = false;
  #reviewing = false;
  #timer = 0;
  #asking = new AbortController();
  #draft;
  #signal;
  #purpose;
  #texts;
  #area;

  /**
   * @param {import('./draft.js').Draft} draft is changed in place
   * @param {AbortSignal} signal
   * @param {Purpose} purpose
   */
  constructor(draft, signal, purpose) {
    this.#draft = draft;
    this.#signal = signal;
    this.#purpose = purpose;
    this.#texts = new TextsEditor(draft.texts, () => this.#changed());
    this.#area = new AreaEditor(draft, signal, () => this.#changed());
    this.#bar.append(
      this.#summary,
      button('Review …', () => this.#review(), { class: 'primary' }),
    );
    this.element = h(
      'div',
      {},
      h(
        'div',
        { class: 'columns' },
        panel('1. What', field('Level', this.#levels(), this.#levelNote), this.#texts.element),
        h('div', {}, panel('2. Where', this.#area.element), panel('3. When', this.#timing())),
      ),
      this.#general,
      this.#bar,
    );
    this.#changed();
  }

  /**
   * @template {HTMLInputElement | HTMLSelectElement} T
   * @param {'category' | 'minutes' | 'repetitionSeconds' | 'startsAt'} name
   * @param {T} control
   */
  #bound(name, control) {
    control.value = this.#draft[name];
    for (const type of ['input', 'change']) {
      control.addEventListener(type, () => {
        this.#draft[name] = control.value;
        this.#changed();
      });
    }
    return control;
  }

  #levels() {
    const present = this.#purpose.present?.level;
    /** @type {(label: string, test: boolean) => HTMLElement} */
    const group = (label, test) => {
      const levels = levelChoices().filter((it) => it.test === test);
      return h('optgroup', { label }, options(levels.map((it) => [it.category, it.name])));
    };
    const first = h('option', { value: '' }, present ? `As it is: ${present.name}` : 'Choose …');
    // A test never becomes a live warning, and one that took a live warning's place would end it unnoticed.
    return this.#bound(
      'category',
      h(
        'select',
        {},
        first,
        !present?.test && group('Live alerts', false),
        present?.test !== false && group('Tests', true),
      ),
    );
  }

  #timing() {
    const { present } = this.#purpose;
    const durations = options(present ? [['', 'As it is'], ...DURATIONS] : DURATIONS);
    this.start = h('input', { type: 'datetime-local', max: '9999-12-31T23:59' });
    return h(
      'div',
      { class: 'row' },
      !present?.started &&
        field(`Starts (empty: ${present ? 'as it is' : 'at once'})`, this.#bound('startsAt', this.start)),
      field('Ends', this.#bound('minutes', h('select', {}, durations))),
      field('Repeats every (s)', this.#bound('repetitionSeconds', h('input', { type: 'number', min: 1 }))),
    );
  }

  #hasLevel() {
    return !!this.#purpose.present || this.#draft.category !== '';
  }

  #hasArea() {
    return !!areaOf(this.#draft) || !sharesArea(this.#draft);
  }

  /** @returns {Problem[]} */
  #missing() {
    /** @type {(field: string, message: string, applies: boolean | undefined) => Problem[]} */
    const when = (field, message, applies) => (applies ? [{ field, message }] : []);
    return [
      ...when('category', 'Choose a level.', !this.#hasLevel()),
      ...this.#draft.texts.flatMap((it, i) => when(`texts[${i}]`, 'Write the text.', !it.text.trim())),
      ...when('area', 'Draw or pick an area.', !this.#hasArea()),
      ...this.#area.unfinished().map((message) => ({ field: 'area', message })),
      ...when('Starts', 'complete the date and time, or clear them.', this.start?.validity.badInput),
    ];
  }

  #changed() {
    this.#purpose.changed();
    this.#asking.abort();
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#ask(requestOf(this.#draft)), PAUSE_MILLIS);
    this.#render();
  }

  /** @param {WarningRequest} request */
  async #ask(request) {
    this.#asking.abort();
    this.#asking = new AbortController();
    const signal = AbortSignal.any([this.#signal, this.#asking.signal]);
    // Any level will do for counting pages. A code that an update pins is held by the warning itself.
    const category = this.#hasLevel() ? request.category : levelChoices()[0]?.category;
    const body = { ...request, category, messageCode: undefined, serialNumber: undefined };
    try {
      this.#preview = await call('POST', '/warnings/preview', { body, signal });
      this.#failure = [];
    } catch (error) {
      if (signal.aborted) {
        return null;
      }
      this.#preview = null;
      this.#failure = reasons(error);
    }
    this.#render();
    return this.#preview;
  }

  async #review() {
    if (this.#reviewing) {
      return;
    }
    this.#reviewing = true;
    this.#reviewed = true;
    clearTimeout(this.#timer);
    try {
      const request = requestOf(this.#draft);
      const preview = await this.#ask(request);
      if (preview && preview.problems.length + this.#missing().length === 0) {
        await this.#purpose.confirm(await planOf(request, preview, this.#signal), preview);
      } else {
        this.element.querySelector('.problem')?.scrollIntoView({ block: 'center' });
        /** @type {HTMLElement | null} */ (this.element.querySelector('[aria-invalid=true]'))?.focus();
      }
    } catch (error) {
      this.#failure = reasons(error);
      this.#render();
    } finally {
      this.#reviewing = false;
    }
  }

  #render() {
    const missing = this.#missing();
    const refused = (this.#preview?.problems ?? []).filter(
      (problem) => !missing.some((it) => problem.field.startsWith(it.field)),
    );
    const problems = [...(this.#reviewed ? missing : []), ...refused];
    /** @param {RegExp} fields */
    const about = (fields) => problems.filter((it) => fields.test(it.field));
    const level = this.#draft.category
      ? levelAsked({ category: this.#draft.category })
      : (this.#purpose.present?.level ?? null);
    const ofLevel = about(/^category/).map((it) => it.message);
    const meaning = levelChoices().find((it) => it.category === this.#draft.category)?.meaning;
    this.#levelNote.previousElementSibling?.setAttribute('aria-invalid', String(ofLevel.length > 0));
    show(this.#levelNote, remarks('problem', ofLevel) || meaning);
    this.#texts.render(level, this.#preview?.messages ?? [], problems);
    this.#area.render(about(/^(area|geofence)/).map((it) => it.message));
    show(
      this.#general,
      remarks('problem', about(/^(?!category|texts\[|area|geofence)/).map(problemText)),
      remarks('notice', missing.length ? [] : (this.#preview?.notices ?? [])),
    );
    const cells = this.#hasArea() && this.#preview?.messages.length ? this.#preview.delivery.cells : 0;
    this.#bar.className = `bar ${level ? toneOf(level) : ''}`;
    show(
      this.#summary,
      level ? labelled(level) : 'No level chosen',
      this.#draft.wholeNetwork && ' · the whole network',
      cells > 0 && ` · ${count(cells, 'cell')}`,
      problems.length > 0 && h('strong', {}, ` · ${count(problems.length, 'thing')} to correct`),
      remarks('problem', this.#failure),
    );
  }
}
