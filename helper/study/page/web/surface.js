// SPDX-License-Identifier: GPL-2.0-or-later
// A canvas that is sharp on any screen and takes gestures, and what the replay's views draw alike.

const INK = '#1a1a1a';
const FAINT = '#666';
const FONT = '12px system-ui, sans-serif';
const TAP_PX = 5;  // a pointer that moves farther drags

/** How each fate of a flow is named and drawn. The dashes tell them apart without colour. */
const FATES = {
  delivered: {name: 'delivered', colour: '#00875f', dashes: []},
  partly: {name: 'partly lost', colour: '#e69f00', dashes: [10, 3]},
  lost: {name: 'lost', colour: '#c1272d', dashes: [5, 5]},
  waiting: {name: 'waiting', colour: '#8a8a8a', dashes: [2, 4]},
  unknown: {name: 'flow', colour: '#8a8a8a', dashes: [2, 4]},
  idle: {name: 'idle'},
};

class Surface {
  /** Has a function called when the canvas needs drawing anew. */
  constructor(canvas, redraw) {
    this.canvas = canvas;
    this.pen = canvas.getContext('2d');
    new ResizeObserver(redraw).observe(canvas);
  }

  /** Clears it for a picture, which is measured in the page's pixels. Returns its pen. */
  begin() {
    const {canvas, pen} = this;
    [this.width, this.height] = [canvas.clientWidth, canvas.clientHeight];
    const size = [this.width, this.height].map(side => Math.round(side * devicePixelRatio));
    if (canvas.width !== size[0] || canvas.height !== size[1]) {
      [canvas.width, canvas.height] = size;
    }
    pen.reset();
    pen.scale(devicePixelRatio, devicePixelRatio);
    Object.assign(pen, {font: FONT, textBaseline: 'middle', lineJoin: 'round'});
    return pen;
  }

  /**
   * Takes any of the functions drag(dx, dy), zoom(factor, x, y), tap(x, y) and describe(x, y),
   * which returns the lines of a tip. The wheel is the zoom's while wantsWheel(event) says so.
   */
  listen({drag, zoom, tap, describe, wantsWheel}) {
    const {canvas} = this;
    const held = new Map();
    let movedPx = 0;
    const getGap = ([a, b]) => Math.hypot(a.offsetX - b.offsetX, a.offsetY - b.offsetY);
    canvas.addEventListener('pointerdown', event => {
      movedPx = held.size > 0 ? Infinity : 0;
      held.set(event.pointerId, {offsetX: event.offsetX, offsetY: event.offsetY});
      canvas.setPointerCapture(event.pointerId);
    });
    canvas.addEventListener('pointermove', event => {
      const {offsetX, offsetY} = event;
      const last = held.get(event.pointerId);
      showTip(event, !last && describe(offsetX, offsetY));
      if (last) {
        const before = [...held.values()];
        held.set(event.pointerId, {offsetX, offsetY});
        movedPx += getGap([event, last]);
        if (held.size === 2) {
          zoom(getGap([...held.values()]) / getGap(before) || 1, offsetX, offsetY);
        } else if (movedPx > TAP_PX) {
          drag(offsetX - last.offsetX, offsetY - last.offsetY);
        }
      }
    });
    canvas.addEventListener('pointerup', event => {
      if (held.delete(event.pointerId) && movedPx <= TAP_PX) {
        showTip(event, describe(event.offsetX, event.offsetY));
        tap(event.offsetX, event.offsetY);
      }
    });
    canvas.addEventListener('pointercancel', event => held.delete(event.pointerId));
    canvas.addEventListener('pointerleave', event => event.pointerType === 'touch' || showTip());
    listenToWheel(canvas, wantsWheel, zoom);
  }
}

/** Calls zoom(factor, x, y) for those turns of the wheel over an element that are wanted. */
function listenToWheel(element, wanted, zoom) {
  element.addEventListener('wheel', event => {
    if (wanted(event)) {
      event.preventDefault();
      const pixels = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30;
      zoom(2 ** clamp(-event.deltaY * pixels / 150, -2, 2), event.offsetX, event.offsetY);
    }
  }, {passive: false});
}

/** Returns the least of 1, 2 or 5 times a power of ten that is no less than a number. */
function roundUp(least) {
  const decade = 10 ** Math.floor(Math.log10(least));
  return decade * [1, 2, 5, 10].find(factor => factor * decade >= least * (1 - 1e-9));
}

/** Returns a time to the digits that tell a step of some length. */
const spellTime = (timeS, stepS) =>
    `${timeS.toFixed(clamp(Math.ceil(-Math.log10(stepS) - 1e-9), 0, 7))} s`;

const spellNumber = value => value.toLocaleString('en', {maximumSignificantDigits: 3});

const spellLength = lengthS => lengthS >= 1 ? `${spellNumber(lengthS)} s` :
    lengthS >= 1e-3 ? `${spellNumber(1e3 * lengthS)} ms` :
                      `${spellNumber(1e6 * lengthS)} \u00b5s`;

/** Returns as much of a text as fits a width. */
function fitText(pen, text, width) {
  const letters = [...text];
  if (pen.measureText(text).width <= width) {
    return text;
  }
  const cut = count => `${letters.slice(0, count).join('')}\u2026`;
  return cut(countWhile([...letters.keys()], i => pen.measureText(cut(i + 1)).width <= width));
}

/** The scale of a plot against time. Both such plots have the same margins. */
class TimeAxis {
  constructor(surface, fromS, toS) {
    Object.assign(this, {fromS, toS, left: surface.width < 640 ? 64 : 104});
    this.right = surface.width - 12;
    this.bottom = surface.height - 18;
  }

  toX(timeS) {
    return this.left + (timeS - this.fromS) / (this.toS - this.fromS) * (this.right - this.left);
  }

  toTime(x) {
    return this.fromS + (x - this.left) / (this.right - this.left) * (this.toS - this.fromS);
  }

  /** Draws the times, with a faint line from each up to a height. */
  draw(pen, top) {
    const stepS = roundUp(this.toTime(this.left + 85) - this.fromS);
    pen.textAlign = 'center';
    for (let i = Math.ceil(this.fromS / stepS - 1e-9); i * stepS <= this.toS * (1 + 1e-12); ++i) {
      const [x, text] = [this.toX(i * stepS), spellTime(Math.abs(i * stepS), stepS)];
      pen.fillStyle = '#e4e4e4';
      pen.fillRect(Math.round(x), top, 1, this.bottom - top + 3);
      pen.fillStyle = FAINT;
      const room = this.right + 12 - pen.measureText(text).width / 2;
      pen.fillText(text, Math.min(x, room), this.bottom + 11);
    }
  }

  /** Marks the present. */
  drawNow(pen, timeS, top) {
    pen.fillStyle = INK;
    pen.fillRect(this.toX(timeS) - 0.75, top, 1.5, this.bottom - top);
  }
}

/** Fills a list with a key: for each entry, its name and a function that draws its sample. */
function showKey(list, entries) {
  list.replaceChildren(...entries.map(([name, draw]) => {
    const sample = Object.assign(make('canvas'), {width: 52, height: 32});
    const pen = sample.getContext('2d');
    pen.setTransform(2, 0, 0, 2, 26, 16);
    draw(pen);
    return make('li', sample, name);
  }));
}
