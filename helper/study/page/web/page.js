// SPDX-License-Identifier: GPL-2.0-or-later
// What every page has: its packed data, a tip under the pointer, and folds that open for print.
// The files of this folder become one script. Users' text only ever goes in as text.

const byId = id => document.getElementById(id);
const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

/** Returns a new element with some texts or elements in it. */
function make(tag, ...children) {
  const element = document.createElement(tag);
  element.append(...children);
  return element;
}

/** Resolves to the JSON that an element holds, compressed and in Base64. */
function unpack(id) {
  const bytes = Uint8Array.from(atob(byId(id).textContent), letter => letter.charCodeAt(0));
  const text = new Blob([bytes]).stream().pipeThrough(new DecompressionStream('deflate'));
  return new Response(text).json();
}

/** Shows some lines beside a pointer; none hide the tip. */
function showTip(pointer, lines) {
  const tip = byId('tip') ?? document.body.appendChild(Object.assign(make('div'), {id: 'tip'}));
  tip.hidden = !lines;
  if (lines) {
    tip.textContent = lines.join('\n');
    const room = document.documentElement.clientWidth - tip.offsetWidth - 4;
    const above = pointer.clientY - tip.offsetHeight - 14;
    tip.style.left = `${clamp(pointer.clientX + 14, 0, room)}px`;
    tip.style.top = `${above < 0 ? pointer.clientY + 20 : above}px`;
  }
}

addEventListener('scroll', () => showTip());

addEventListener('beforeprint', () => {
  const folds = document.querySelectorAll('details.printed:not([open])');
  folds.forEach(fold => fold.open = true);
  addEventListener('afterprint', () => folds.forEach(fold => fold.open = false), {once: true});
});
