// SPDX-License-Identifier: GPL-2.0-or-later
// The player: which run is shown, at which time and how closely, and the controls that change that.

const SHORTEST_SPAN_S = 1e-5;
const AIR_SPANS = 4;         // the lanes show the air within so many times a few superframes
const CROWD_SLOTS = 12;      // as many are shown where a superframe has too many lanes to read
const PANEL_PAUSE_MS = 150;  // text that changes faster cannot be read

class Replay {
  constructor() {
    this.timeS = 0;
    this.floor = new FloorView(this);
    this.goodput = new GoodputView(this);
    this.lanes = new AirView(this);
    this.panel = new SidePanel(this);
    byId('case').onchange = () => this.open();
    byId('node').onchange = event => this.pick(this.run.nodes[event.target.selectedIndex - 1]);
    byId('play').onclick = () => this.setPlaying(!this.playing);
    byId('speed').onchange = () => this.redraw();
    byId('time').oninput = event => this.seek(event.target.valueAsNumber);
    byId('time').onchange = () => this.setSpan(this.spanS);
    byId('zoom-run').onclick = () => this.setSpan(Infinity);
    byId('zoom-slots').onclick = () => this.showSlots();
    byId('zoom-frame').onclick = () => this.showFrame();
    byId('zoom-in').onclick = () => this.setSpan(this.spanS / 4);
    byId('zoom-out').onclick = () => this.setSpan(this.spanS * 4);
    listenToWheel(
        byId('time'), event => this.wantsWheel(event), factor => this.setSpan(this.spanS / factor));
  }

  /** Loads the chosen case, and keeps the time, the zoom and the picked node for comparing. */
  async open() {
    const point = byId('case').value;
    const data = await unpack(`replay-${point}`);
    const floor = await unpack(data.floor);
    if (point !== byId('case').value) {
      return;  // another was chosen meanwhile
    }
    const spanS = this.spanS < this.run?.durationS ? this.spanS : Infinity;
    const run = this.run = new RecordedRun(data);
    const hasAir = run.frames.length > 0;
    this.superframesS = hasAir ? run.findSuperframesS() : 0;
    byId('player').hidden = false;
    byId('replay-status').textContent = this.introduce();
    byId('case').parentNode.hidden = byId('case').length < 2;
    byId('node').replaceChildren(make('option', 'none picked'));
    run.nodes.forEach(node => byId('node').append(make('option', node.name)));
    byId('time').max = run.durationS;
    byId('zoom-slots').disabled = byId('zoom-frame').disabled = !hasAir;
    byId('lanes').hidden = byId('lane-key').hidden = run.stepS === 0 && !hasAir;
    this.floor.open(run, floor);
    this.lanes.open(run);
    this.pick(run.nodes.find(node => node.name === this.picked?.name));
    this.seek(this.timeS);
    this.setSpan(spanS);
  }

  introduce() {
    const {number, durationS, excerpts, flows, stepS} = this.run;
    const recordedS = excerpts.reduce((sum, [startS, endS]) => sum + endS - startS, 0);
    const sentences = [`This is run ${number} alone; other runs meet other channels.`];
    if (flows.length > 0 && stepS === 0) {
      sentences.push('This page has no record of the ways that its packets took.');
    }
    if (excerpts.length > 0 && recordedS < 0.999 * durationS) {
      const count = excerpts.length === 1 ? 'one excerpt' : `${excerpts.length} excerpts`;
      sentences.push(`Slots and frames are kept for ${count}, ${spellLength(recordedS)} in all.`);
    }
    return sentences.join(' ');
  }

  showsAir() {
    return this.spanS <= Math.min(AIR_SPANS * this.superframesS, this.run.durationS / 2);
  }

  /** Returns the times between which the lanes reach. */
  getWindow() {
    const fromS = clamp(this.timeS - this.spanS / 2, 0, this.run.durationS - this.spanS);
    return [fromS, fromS + this.spanS];
  }

  /** Returns the simulated seconds per second. The closer the view, the slower. */
  getRate() {
    const {durationS} = this.run;
    return this.spanS / clamp(durationS, 8, 60) * byId('speed').value;
  }

  /** The wheel scrolls the page on once there is nothing more to zoom out of. */
  wantsWheel(event) {
    return event.deltaY < 0 || this.spanS < this.run.durationS;
  }

  pick(node) {
    this.picked = node;
    byId('node').selectedIndex = node ? node.index + 1 : 0;
    this.redraw();
  }

  seek(timeS) {
    this.timeS = clamp(timeS, 0, this.run.durationS);
    this.redraw();
  }

  setSpan(spanS) {
    const {durationS} = this.run;
    const leastS = this.superframesS > 0 ? SHORTEST_SPAN_S : durationS / 16;
    this.spanS = clamp(spanS, Math.min(leastS, durationS), durationS);
    this.seek(this.showsAir() ? this.run.findRecorded(this.timeS, this.spanS / 2) : this.timeS);
  }

  /** Zooms so that a time stays where it is in the lanes. */
  zoomAt(factor, fixedS) {
    const [fromS, toS] = this.getWindow();
    if (this.spanS / factor > SHORTEST_SPAN_S) {
      this.seek(fixedS + ((fromS + toS) / 2 - fixedS) / factor);
    }
    this.setSpan(this.spanS / factor);
  }

  showSlots() {
    const {nodes, slots} = this.run;
    const crowded = nodes.length > MAX_STEADY_LANES && !this.picked && slots.length > 0;
    const slotS = crowded ? median(slots.map(slot => slot.endS - slot.startS)) : Infinity;
    this.setSpan(Math.min(this.superframesS, CROWD_SLOTS * slotS));
    if (crowded) {  // and not a long beacon
      this.seek(this.findNearest(slots.filter(slot => slot.node)) ?? this.timeS);
    }
  }

  /** Returns the middle of the nearest of some slots or frames. */
  findNearest(items) {
    const getDistanceS = timeS => Math.abs(timeS - this.timeS);
    const middlesS = items.map(item => (item.startS + item.endS) / 2);
    return middlesS.reduce((a, b) => getDistanceS(b) < getDistanceS(a) ? b : a, middlesS[0]);
  }

  /** Fills the lanes with the nearest frame of the most telling kind. */
  showFrame() {
    let frames = this.run.frames;
    const wishes = [
      frame => [frame.to, ...frame.senders].includes(this.picked ?? null),
      frame => frame.use === 'data',
      frame => frame.senders.length > 1,
    ];
    for (const test of wishes) {
      frames = frames.some(test) ? frames.filter(test) : frames;
    }
    const middleS = this.findNearest(frames);
    const nearest = frames.find(frame => frame.startS <= middleS && middleS <= frame.endS);
    this.setPlaying(false);
    this.spanS = Math.min(1.4 * (nearest.endS - nearest.startS), this.run.durationS / 2);
    this.superframesS = Math.max(this.superframesS, this.spanS);
    this.seek(middleS);
  }

  setPlaying(playing) {
    this.playing = playing;
    this.lastMs = undefined;
    byId('play').textContent = playing ? 'Pause' : 'Play';
    this.seek(playing && this.timeS >= this.run.durationS ? 0 : this.timeS);
  }

  advance(nowMs) {
    const {excerpts, durationS} = this.run;
    // A page that was out of sight goes on from where it was.
    const timeS =
        this.timeS + Math.min(nowMs - (this.lastMs ?? nowMs), 250) / 1000 * this.getRate();
    this.lastMs = nowMs;
    const next = this.showsAir() ? excerpts.find(([, endS]) => endS > timeS)?.[0] ?? durationS : 0;
    this.seek(Math.max(timeS, next));
    if (this.timeS >= durationS) {
      this.setPlaying(false);
    }
  }

  /** Has everything drawn before the browser next paints. */
  redraw() {
    this.request ??= requestAnimationFrame(nowMs => {
      this.request = undefined;
      if (this.playing) {
        this.advance(nowMs);
      }
      if (this.run && byId('player').clientWidth > 0) {
        this.draw(nowMs);
      }
    });
  }

  draw(nowMs) {
    this.floor.draw();
    this.goodput.draw();
    if (!byId('lanes').hidden) {
      this.lanes.draw();
    }
    if (!this.playing || !(nowMs - this.panelMs < PANEL_PAUSE_MS)) {
      this.panelMs = nowMs;
      this.panel.draw();
    }
    const rate = this.getRate();
    const speed = rate >= 1 ? `${spellNumber(rate)}\u00d7` : `1/${spellNumber(1 / rate)} of`;
    byId('clock').value = `${spellTime(this.timeS, this.spanS / 1000)}, at ${speed} real time`;
    byId('time').valueAsNumber = this.timeS;
  }
}

const replay = new Replay();
replay.open();
