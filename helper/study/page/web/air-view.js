// SPDX-License-Identifier: GPL-2.0-or-later
// The lanes under the time line. From afar each flow has one, with its packets' fates. Close up
// each node has one, with its TDMA slots and what it sends of every frame.

const LANE_PX = 24;
const MAX_FULL_LANES = 9;     // more share their height
const MAX_STEADY_LANES = 16;  // of more nodes, only those have a lane that do something
const MAX_FLOW_LANES = 200;

const AIR_KINDS = {
  slot: {name: 'its TDMA slot', colour: '#e2e2e2'},
  header: {name: 'header', colour: '#999999'},
  pilots: {name: 'pilots', colour: '#eedd88'},
  payload: {name: 'payload', colour: '#77aadd'},
  forwarded: {name: 'relayed payload', colour: '#ee8866'},
  beacon: {name: 'beacon', colour: '#44bb99'},
  control: {name: 'ACK, hello or other control', colour: '#bb99dd'},
};

function findKind(frame, {part, sender}) {
  if (frame.use !== 'data') {
    return frame.use === 'beacon' ? AIR_KINDS.beacon : AIR_KINDS.control;
  }
  return part === 'payload' && sender > 0 ? AIR_KINDS.forwarded : AIR_KINDS[part];
}

/** Returns whether a part went on the air. Of a relay that was of no use, none is shown. */
const isSent = (frame, part) => !frame.isSilent(part.sender);

const isLost = frame => frame.outcome !== undefined && frame.outcome !== 'delivered';

function describeFrame(frame, part) {
  const [source, ...relays] = frame.senders;
  const name = (relay, k) =>
      relay.name + (frame.isSilent(k + 1) ? ' (which did not forward it)' : '');
  const use = frame.use === 'ack' ? 'ACK' : frame.use;
  const fate = isLost(frame) ? `, lost (${frame.outcome})` : frame.outcome ? ', received' : '';
  const lines = [`${use} from ${source.name} to ${frame.to?.name ?? 'all'}`];
  if (relays.length > 0) {
    lines.push(`through ${relays.map(name).join(', ')}`);
  }
  lines.push(`${frame.bytes} bytes in ${spellLength(frame.endS - frame.startS)}${fate}`);
  if (part) {
    const title = part.phase > 0 ? `phase ${part.phase}` : part.part;
    lines.push(`${title}: ${spellLength(part.untilS - part.afterS)}`);
  }
  return lines;
}

class AirView {
  constructor(replay) {
    this.replay = replay;
    this.surface = new Surface(byId('lanes'), () => replay.redraw());
    this.surface.listen({
      drag: dx => {
        const shiftS = this.axis.toTime(dx) - this.axis.toTime(0);
        replay.seek(replay.timeS + (replay.spanS < replay.run.durationS ? -shiftS : shiftS));
      },
      zoom: (factor, x) => replay.zoomAt(factor, this.axis.toTime(x)),
      tap: x => x >= this.axis.left && replay.seek(this.axis.toTime(x)),
      describe: (x, y) => this.describe(x, y),
      wantsWheel: event => replay.wantsWheel(event),
    });
  }

  open(run) {
    const lanes = clamp(Math.max(run.nodes.length + 1, run.flows.length), 3, MAX_FULL_LANES);
    this.surface.canvas.style.height = `${lanes * LANE_PX + 22}px`;
    this.names = new Map();
    this.showedAir = undefined;
  }

  showKey() {
    const box = ({name, colour}) => [name, pen => {
      pen.fillStyle = colour;
      pen.fillRect(-10, -6, 20, 12);
    }];
    const marks = [
      ['a relay listens', pen => this.drawListening(pen, -10, -6, 20, 12)],
      ['received', pen => this.drawArrival(pen, false, -10, -6, 20, 12)],
      ['lost', pen => this.drawArrival(pen, true, -10, -6, 20, 12)],
    ];
    const air = [...Object.values(AIR_KINDS).map(box), ...marks];
    const fates = ['delivered', 'partly', 'lost', 'waiting'].map(fate => box(FATES[fate]));
    showKey(byId('lane-key'), this.showedAir ? air : fates);
  }

  draw() {
    const pen = this.surface.begin();
    this.axis = new TimeAxis(this.surface, ...this.replay.getWindow());
    if (this.showedAir !== this.replay.showsAir()) {
      this.showedAir = this.replay.showsAir();
      this.showKey();
    }
    this.targets = [];
    this.axis.draw(pen, 0);
    const label = this.showedAir ? this.drawAir(pen) : this.drawFates(pen);
    this.surface.canvas.setAttribute('aria-label', label);
    this.axis.drawNow(pen, this.replay.timeS, 0);
  }

  /** Names the lanes, and keeps all that follows within the plot. */
  layLanes(pen, lanes) {
    const {left, right, bottom} = this.axis;
    this.lanes = lanes;
    this.lanePx = Math.min(bottom / Math.max(lanes.length, 1), 1.5 * LANE_PX);
    Object.assign(pen, {textAlign: 'right', fillStyle: INK});
    const every = Math.ceil(12 / this.lanePx);
    for (let i = Math.floor(every / 2); i < lanes.length; i += every) {
      const key = `${left} ${lanes[i].name}`;
      this.names.set(key, this.names.get(key) ?? fitText(pen, lanes[i].name, left - 8));
      pen.fillText(this.names.get(key), left - 6, (i + 0.5) * this.lanePx);
    }
    pen.beginPath();
    pen.rect(left, 0, right - left, bottom);
    pen.clip();
  }

  /** Returns the left, top, width and height of a time in a lane, with a margin by its share. */
  place(lane, fromS, toS, margin) {
    const [left, right] =
        [fromS, toS].map(timeS => clamp(this.axis.toX(timeS), -10, this.axis.right + 10));
    return [
      left, (lane + margin) * this.lanePx, Math.max(right - left, 0.7),
      Math.max((1 - 2 * margin) * this.lanePx, 1.5)
    ];
  }

  drawFates(pen) {
    const {run, picked} = this.replay;
    const {axis} = this;
    const own = run.flows.filter(flow => involves(flow, [], picked));
    const flows = (own.length > 0 ? own : run.flows).slice(0, MAX_FLOW_LANES);
    this.layLanes(pen, flows);
    // The fates change only with the view, and so are not judged anew for every picture.
    const view = String([axis.fromS, axis.toS, axis.right, picked?.index]);
    if (this.judged?.view !== view || this.judged.run !== run) {
      const stepS = Math.max(run.stepS, axis.toTime(flows.length > 20 ? 8 : 2) - axis.toTime(0));
      const paths = new Map(Object.keys(FATES).map(fate => [fate, new Path2D()]));
      flows.forEach((flow, lane) => {
        const judge = step => run.judge(flow, (step + 0.5) * stepS).fate;
        for (let step = Math.floor(axis.fromS / stepS), next; step * stepS < axis.toS;
             step = next) {
          const fate = judge(step);
          for (next = step + 1; next * stepS < axis.toS && judge(next) === fate; ++next) {
          }
          paths.get(fate).rect(...this.place(lane, step * stepS, next * stepS, 0.12));
        }
      });
      this.judged = {view, run, paths};
    }
    for (const fate of ['delivered', 'partly', 'lost', 'waiting']) {
      pen.fillStyle = FATES[fate].colour;
      pen.fill(this.judged.paths.get(fate));
    }
    return 'The fate of each flow\u2019s packets over time';
  }

  drawAir(pen) {
    const {run, picked} = this.replay;
    const {fromS, toS} = this.axis;
    let frames = run.during(run.frames, fromS, toS);
    const slots = run.during(run.slots, fromS, toS);
    const crowded = run.nodes.length > MAX_STEADY_LANES;
    if (crowded && picked) {
      frames = frames.filter(
          frame => frame.use === 'beacon' || [frame.to, ...frame.senders].includes(picked));
    }
    const busy = new Set([picked, ...frames.flatMap(frame => [frame.to, ...frame.senders])]);
    slots.forEach(slot => picked || busy.add(slot.node));
    const contended = (crowded ? slots : run.slots).filter(slot => !slot.node);
    const piconets = [...new Set(contended.map(slot => slot.piconet))].sort((a, b) => a - b);
    const name = piconet => piconets.length > 1 ? `contention ${piconet}` : 'contention';
    const nodes = run.nodes.filter(node => !crowded || busy.has(node));
    this.layLanes(pen, [...nodes, ...piconets.map(piconet => ({name: name(piconet)}))]);
    const laneOf = new Map(nodes.map((node, lane) => [node, lane]));

    this.drawUnrecorded(pen);
    pen.fillStyle = AIR_KINDS.slot.colour;
    for (const slot of slots.filter(slot => !slot.node || laneOf.has(slot.node))) {
      const lane =
          slot.node ? laneOf.get(slot.node) : nodes.length + piconets.indexOf(slot.piconet);
      const [x, y, width, height] = this.place(lane, slot.startS, slot.endS, 0.04);
      pen.fillRect(x, y, Math.max(width - 1, 0.7), height);
      const owner =
          slot.node ? `TDMA slot of ${slot.node.name}` : 'Time for which all members may contend';
      this.targets.push(
          [[x, y, width, height], () => [owner, spellLength(slot.endS - slot.startS)]]);
    }
    frames.forEach(frame => this.drawFrame(pen, frame, laneOf));
    const relayed = frames.filter(frame => frame.senders.length > 1).length;
    return `${spellLength(toS - fromS)} on the air: ${slots.length} slots, ` +
        `${frames.length} frames, ${relayed} of them with cooperation phases`;
  }

  drawUnrecorded(pen) {
    const {excerpts, durationS} = this.replay.run;
    const edges = [0, ...excerpts.flat(), durationS];
    for (let i = 0; i < edges.length; i += 2) {
      const [x, , width] = this.place(
          0, Math.max(edges[i], this.axis.fromS), Math.min(edges[i + 1], this.axis.toS), 0);
      if (width > 1) {
        pen.fillStyle = '#faf6ea';
        pen.fillRect(x, 0, width, this.axis.bottom);
        this.drawCaption(pen, 'not recorded', [x, 0, width, this.axis.bottom]);
      }
    }
  }

  drawFrame(pen, frame, laneOf) {
    const place = (node, {afterS, untilS}) =>
        this.place(laneOf.get(node), frame.startS + afterS, frame.startS + untilS, 0.16);
    if (frame.outcome) {
      const box = place(frame.to, {afterS: 0, untilS: frame.endS - frame.startS});
      this.drawArrival(pen, isLost(frame), ...box);
      this.targets.push([box, () => describeFrame(frame)]);
    }
    for (const part of frame.parts.filter(part => isSent(frame, part))) {
      const box = place(frame.senders[part.sender], part);
      pen.fillStyle = findKind(frame, part).colour;
      pen.fillRect(...box);
      this.targets.push([box, () => describeFrame(frame, part)]);
      const name = frame.use === 'data' || part.part === 'header' ? part.part : frame.use;
      this.drawCaption(pen, part.phase > 0 ? `phase ${part.phase}` : name, box);
      // Relay k listens in phase k, and all of them forward in the last.
      const listener = part.sender === 0 && part.phase > 0 ? frame.senders[part.phase] : undefined;
      if (listener && !frame.isSilent(part.phase)) {
        this.drawListening(pen, ...place(listener, part));
        this.drawCaption(pen, 'listens', place(listener, part));
      }
    }
  }

  drawListening(pen, ...box) {
    Object.assign(pen, {strokeStyle: AIR_KINDS.forwarded.colour, lineWidth: 1});
    pen.strokeRect(...box);
  }

  /** Draws a thin bar for a frame that is received, and a thick one for one that is lost. */
  drawArrival(pen, lost, x, y, width, height) {
    const thickness = height * (lost ? 0.7 : 0.2);
    pen.fillStyle = FATES[lost ? 'lost' : 'delivered'].colour;
    pen.fillRect(x, y + (height - thickness) / 2, width, thickness);
  }

  drawCaption(pen, text, [x, y, width, height]) {
    if (height >= 11 && width > 20 && width > pen.measureText(text).width + 4) {
      Object.assign(pen, {textAlign: 'center', fillStyle: INK});
      pen.fillText(text, x + width / 2, y + height / 2 + 1);
    }
  }

  describe(x, y) {
    const lane = this.lanes[Math.floor(y / this.lanePx)];
    if (!lane || x < this.axis.left) {
      return lane && [lane.name];
    }
    if (!this.showedAir) {
      const state = this.replay.run.judge(lane, this.axis.toTime(x));
      return [lane.name, spellWay(lane, state.hops), spellFate(state)];
    }
    const isUnder = ([[left, top, width, height]]) =>
        x >= left - 1 && x <= left + width + 1 && y >= top && y <= top + height;
    return this.targets.findLast(isUnder)?.[1]();
  }
}
