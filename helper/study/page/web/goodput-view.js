// SPDX-License-Identifier: GPL-2.0-or-later
// The time line: the goodput of the whole run, under the slider that sets the time.

const GOODPUT_TOP_PX = 18;

class GoodputView {
  constructor(replay) {
    this.replay = replay;
    this.surface = new Surface(byId('goodput'), () => replay.redraw());
  }

  /** Returns the goodput of the picked node's own flows, if that is known and not everything. */
  sumPicked() {
    const {run, picked} = this.replay;
    const own = run.flows.filter(flow => involves(flow, [], picked));
    const {total, flows} = run.goodput;
    if (flows.length > 0 && own.length > 0 && own.length < flows.length) {
      return total.map((_, bin) => own.reduce((sum, flow) => sum + flows[flow.index][bin], 0));
    }
  }

  draw() {
    const {run, timeS} = this.replay;
    const pen = this.surface.begin();
    const axis = new TimeAxis(this.surface, 0, run.durationS);
    byId('timeline').style.setProperty('--margin', `${axis.left}px`);
    axis.draw(pen, GOODPUT_TOP_PX);
    const {endsS, total} = run.goodput;
    const top = Math.max(...total, 0) || 1;
    const own = this.sumPicked();
    for (const [series, colour] of [[total, '#77aadd'], [own ?? [], LINK_COLOUR]]) {
      pen.beginPath();
      pen.lineTo(axis.left, axis.bottom);
      series.forEach((kbps, bin) => {
        const y = axis.bottom - kbps / top * (axis.bottom - GOODPUT_TOP_PX - 4);
        pen.lineTo(axis.toX(endsS[bin - 1] ?? 0), y);
        pen.lineTo(axis.toX(endsS[bin]), y);
      });
      pen.lineTo(axis.right, axis.bottom);
      pen.fillStyle = colour;
      pen.fill();
    }
    pen.fillStyle = FAINT;
    pen.fillRect(axis.left, axis.bottom, axis.right - axis.left, 1);
    if (total.length > 0) {
      const bin = Math.min(countWhile(endsS, endS => endS <= timeS), endsS.length - 1);
      pen.textAlign = 'right';
      pen.fillText(spellNumber(top), axis.left - 8, GOODPUT_TOP_PX + 6);
      pen.fillText('0', axis.left - 8, axis.bottom - 2);
      Object.assign(pen, {textAlign: 'left', fillStyle: INK});
      const part = own ? `; the picked node\u2019s ${spellNumber(own[bin])}` : '';
      pen.fillText(`Goodput (kb/s): ${spellNumber(total[bin])}${part}`, axis.left, 7);
    }
    this.drawZoom(pen, axis);
    axis.drawNow(pen, timeS, GOODPUT_TOP_PX);
    drawMark(pen, {corners: [], colour: INK}, {x: axis.toX(timeS), y: axis.bottom}, 5);
  }

  /** Shades what the lanes show, and marks the times whose slots and frames are there to see. */
  drawZoom(pen, axis) {
    const {run, spanS} = this.replay;
    const fill = ([fromS, toS], y, height) =>
        pen.fillRect(axis.toX(fromS), y, Math.max(axis.toX(toS) - axis.toX(fromS), 2), height);
    if (spanS < run.durationS) {
      pen.fillStyle = '#0002';
      fill(this.replay.getWindow(), GOODPUT_TOP_PX, axis.bottom - GOODPUT_TOP_PX);
    }
    pen.fillStyle = INK;
    (this.replay.showsAir() ? run.excerpts : []).forEach(excerpt => fill(excerpt, axis.bottom, 4));
  }
}
