import { field, h } from './dom.js';

/**
 * Calls back with a file that is dropped anywhere on an element.
 * @param {HTMLElement} element
 * @param {(file: File) => unknown} take
 */
export function onFileDropped(element, take) {
  element.addEventListener('drop', (event) => {
    const file = event.dataTransfer?.files[0];
    if (file && !event.defaultPrevented) {
      event.preventDefault();
      take(file);
    }
  });
  return element;
}

/**
 * @param {string} label
 * @param {(file: File) => unknown} take
 */
export function filePicker(label, take) {
  /** @type {HTMLInputElement} */
  const input = h('input', {
    type: 'file',
    onchange: () => {
      const file = input.files?.[0];
      // Or a browser would not report the same file again once it has been corrected.
      input.value = '';
      return file && take(file);
    },
  });
  return onFileDropped(h('div', { class: 'drop' }, field(label, input), 'or drop it here'), take);
}

/**
 * Its octets as they are now, so that what is sent is what was checked. The server finds their encoding.
 * @param {File} file
 */
export async function snapshot(file) {
  const most = 16 * 2 ** 20;
  if (file.size > most) {
    throw new RangeError('the file is larger than the limit of 16 MiB');
  }
  return new Blob([await file.arrayBuffer()]);
}
