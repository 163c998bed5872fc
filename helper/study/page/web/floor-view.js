// SPDX-License-Identifier: GPL-2.0-or-later
// The floor plan, with the nodes where they are and each flow's way in the colour of its fate.

const WALL_COLOURS = new Map([
  ['concrete', '#555555'], ['brick', '#882255'], ['plasterboard', '#ddaa33'], ['wood', '#117733'],
  ['glass', '#66ccee'], ['metal', '#332288']
]);
const LINK_COLOUR = '#7b3fa0';
const MAX_FLOOR_LABELS = 60;
const MAX_TRAILS = 40;  // of more nodes that move, only the picked one leaves a trail
const CROWD = 60;       // more nodes, or flows, are drawn smaller

const TRIANGLE = [[0, -1.3], [1.2, 0.9], [-1.2, 0.9]];
const SQUARE = [[-0.9, -0.9], [0.9, -0.9], [0.9, 0.9], [-0.9, 0.9]];
const DIAMOND = [[0, -1.35], [1.35, 0], [0, 1.35], [-1.35, 0]];

/** Each role's mark, as in the plots. One without corners is round. */
const ROLES = {
  'source': {colour: '#0072b2', corners: TRIANGLE},
  'sink': {colour: '#000000', corners: SQUARE},
  'source and sink': {colour: '#009e73', corners: DIAMOND},
  'relay': {colour: '#d55e00', corners: []},
  'ranging initiator': {colour: '#0072b2', corners: TRIANGLE, open: true},
  'ranging responder': {colour: '#000000', corners: SQUARE, open: true},
  'other node': {colour: '#555555', corners: [], open: true},
};

function drawMark(pen, {corners, colour, open}, {x, y}, size) {
  pen.beginPath();
  corners.forEach(([right, down]) => pen.lineTo(x + size * right, y + size * down));
  corners.length > 0 ? pen.closePath() : pen.arc(x, y, size * (open ? 0.7 : 1), 0, 2 * Math.PI);
  [pen.fillStyle, pen.strokeStyle] = open ? ['#fff', colour] : [colour, '#fff'];
  pen.lineWidth = 2.5;
  pen.stroke();
  pen.fill();
}

function drawRing(pen, {x, y}, radius, colour, width) {
  pen.beginPath();
  pen.arc(x, y, radius, 0, 2 * Math.PI);
  Object.assign(pen, {strokeStyle: colour, lineWidth: width});
  pen.stroke();
}

function drawLine(pen, points, colour, width, dashes = []) {
  pen.beginPath();
  points.forEach(({x, y}) => pen.lineTo(x, y));
  Object.assign(pen, {strokeStyle: colour, lineWidth: width});
  pen.setLineDash(dashes);
  pen.stroke();
  pen.setLineDash([]);
}

/** Draws a line with an arrow's head half way along, where no node hides it. */
function drawArrow(pen, from, to, {colour, dashes}, width) {
  drawLine(pen, [from, to], colour, width, dashes);
  const length = Math.hypot(to.x - from.x, to.y - from.y);
  if (length > 24) {
    const [alongX, alongY] =
        [to.x - from.x, to.y - from.y].map(side => side / length * (2 + width));
    const [x, y] = [(from.x + to.x) / 2, (from.y + to.y) / 2];
    pen.beginPath();
    pen.lineTo(x + 1.5 * alongX, y + 1.5 * alongY);
    pen.lineTo(x - alongX - alongY, y - alongY + alongX);
    pen.lineTo(x - alongX + alongY, y - alongY - alongX);
    pen.fillStyle = colour;
    pen.fill();
  }
}

class FloorView {
  /** The replay has the run, the time and the picked node. */
  constructor(replay) {
    this.replay = replay;
    this.surface = new Surface(byId('floor'), () => replay.redraw());
    this.backdrop = make('canvas');
    this.surface.listen({
      drag: (dx, dy) =>
          this.moveTo(this.centre.x - dx / this.scale, this.centre.y + dy / this.scale),
      zoom: (factor, x, y) => this.zoomBy(factor, x, y),
      tap: (x, y) => replay.pick(this.findNode(x, y)),
      describe: (x, y) => this.findNode(x, y) && [describeNode(this.findNode(x, y))],
      // A reader who only scrolls past must not be caught.
      wantsWheel: event => event.ctrlKey ||
          (document.activeElement === event.target && (event.deltaY < 0 || this.zoom > 1)),
    });
    byId('floor-in').onclick = () => this.zoomBy(2);
    byId('floor-out').onclick = () => this.zoomBy(0.5);
  }

  /** Takes a run and its floor. The view stays as it is if they cover the same ground. */
  open(run, {area, walls}) {
    this.walls = Object.entries(walls).map(([material, ends]) => {
      const points = [];
      for (let i = 0; i < ends.length; i += 2) {
        points.push({x: ends[i] / 100, y: ends[i + 1] / 100});
      }
      return {material, points, colour: WALL_COLOURS.get(material) ?? '#222222'};
    });
    const all = [
      area.flatMap(([x, y, farX, farY]) => [{x, y}, {x: farX, y: farY}]),
      ...this.walls.map(wall => wall.points), ...run.nodes.map(node => node.track)
    ].flat();
    const bound = (pick, axis) =>
        all.reduce((most, point) => pick(most, point[axis]), all[0][axis]);
    const box = [Math.min, Math.max].flatMap(pick => [bound(pick, 'x'), bound(pick, 'y')]);
    if (String(box) !== String(this.box)) {
      Object.assign(this, {box, zoom: 1});
      this.moveTo(0, 0);
    }
    this.drawnFor = '';
    this.movers =
        run.nodes.filter(({track}) => track.some(at => at.x !== track[0].x || at.y !== track[0].y));
    this.labels = new Map();
    this.showKey(run);
  }

  showKey(run) {
    const ends = [{x: -12, y: 0}, {x: 12, y: 0}];
    const centre = {x: 0, y: 0};
    const fates = run.stepS > 0 ? ['delivered', 'partly', 'lost', 'waiting'] : ['unknown'];
    showKey(byId('floor-key'), [
      ...Object.entries(ROLES)
          .filter(([name]) => run.nodes.some(node => node.role === name))
          .map(([name, role]) => [name, pen => drawMark(pen, role, centre, 5)]),
      ...run.nodes.some(node => node.coordinates) ?
          [['coordinator', pen => drawRing(pen, centre, 6, INK, 1)]] :
          [],
      ...(run.flows.length > 0 ? fates : [])
          .map(fate => FATES[fate])
          .map(({name, colour, dashes}) => [name, pen => drawLine(pen, ends, colour, 2.5, dashes)]),
      ...this.walls.map(({material, colour}) => [material, pen => drawLine(pen, ends, colour, 4)]),
    ]);
  }

  moveTo(x, y) {
    const [minX, minY, maxX, maxY] = this.box;
    const keep = (value, low, high) =>
        clamp(value, low + (high - low) / 2 / this.zoom, high - (high - low) / 2 / this.zoom);
    this.centre = {x: keep(x, minX, maxX), y: keep(y, minY, maxY)};
    this.surface.canvas.classList.toggle('zoomed', this.zoom > 1);
    this.replay.redraw();
  }

  /** Zooms so that what is under a pixel stays there. */
  zoomBy(factor, x = this.surface.width / 2, y = this.surface.height / 2) {
    const zoom = clamp(this.zoom * factor, 1, 256);
    const shift = (1 - this.zoom / zoom) / this.scale;
    this.zoom = zoom;
    this.moveTo(
        this.centre.x + (x - this.surface.width / 2) * shift,
        this.centre.y - (y - this.surface.height / 2) * shift);
  }

  toScreen({x, y}) {
    return {
      x: this.surface.width / 2 + (x - this.centre.x) * this.scale,
      y: this.surface.height / 2 - (y - this.centre.y) * this.scale,
    };
  }

  /** Returns the node at a pixel, if any is near. */
  findNode(x, y) {
    const distances = this.places.map(at => Math.hypot(at.x - x, at.y - y));
    const least = distances.reduce((a, b) => Math.min(a, b), 18);
    return this.replay.run.nodes[distances.indexOf(least)];
  }

  draw() {
    const {run, timeS, picked} = this.replay;
    const pen = this.surface.begin();
    const {width, height} = this.surface;
    const [minX, minY, maxX, maxY] = this.box;
    this.scale = this.zoom *
        Math.min((width - 70) / Math.max(maxX - minX, 1), (height - 50) / Math.max(maxY - minY, 1));
    this.places = run.nodes.map(node => this.toScreen(run.locate(node, timeS)));
    this.size = run.nodes.length > CROWD * this.zoom ? 3.5 : 6;
    this.drawWalls(pen);
    this.drawTrails(pen);
    const links = picked ? run.listLinks(picked, timeS) : [];
    for (const {other, ebN0Db} of links) {
      pen.globalAlpha = 0.4;
      drawLine(
          pen, [this.places[picked.index], this.places[other.index]], LINK_COLOUR,
          clamp(ebN0Db / 4, 1, 9));
    }
    run.flows.forEach(flow => this.drawFlow(pen, flow));
    this.drawSenders(pen);
    this.drawNodes(pen);
    this.drawLabels(pen, links);
    this.drawScale(pen);
  }

  /** Draws the walls from a picture, which is kept for as long as the view stays. */
  drawWalls(pen) {
    const {canvas, width, height} = this.surface;
    const view = String([canvas.width, canvas.height, this.scale, this.centre.x, this.centre.y]);
    if (view !== this.drawnFor) {
      this.drawnFor = view;
      const own = Object.assign(this.backdrop, {width: canvas.width, height: canvas.height})
                      .getContext('2d');
      const count = this.walls.reduce((sum, wall) => sum + wall.points.length / 2, 0);
      own.scale(devicePixelRatio, devicePixelRatio);
      for (const {points, colour} of this.walls) {
        own.beginPath();
        points.map(point => this.toScreen(point))
            .forEach(({x, y}, i) => i % 2 ? own.lineTo(x, y) : own.moveTo(x, y));
        own.strokeStyle = colour;
        own.lineWidth = count <= 60 ? 4 : count <= 2000 ? 2 : 1;
        own.stroke();
      }
    }
    pen.drawImage(this.backdrop, 0, 0, width, height);
  }

  drawTrails(pen) {
    const {run, timeS, picked} = this.replay;
    const sinceS = timeS - Math.min(run.durationS / 4, 10);
    pen.globalAlpha = 0.3;
    for (const node of this.movers.filter(
             node => this.movers.length <= MAX_TRAILS || node === picked)) {
      const [first, end] =
          [sinceS, timeS].map(limitS => countWhile(node.track, at => at.timeS <= limitS));
      const trail =
          [run.locate(node, sinceS), ...node.track.slice(first, end), run.locate(node, timeS)];
      drawLine(pen, trail.map(at => this.toScreen(at)), ROLES[node.role].colour, 2);
    }
    pen.globalAlpha = 1;
  }

  drawFlow(pen, flow) {
    const {run, timeS, picked} = this.replay;
    const {fate, hops} = run.judge(flow, timeS);
    if (fate === 'idle') {
      return;
    }
    const look = FATES[fate];
    const at = node => this.places[node.index];
    const width = run.flows.length > CROWD * this.zoom ? 1 : 2.5;
    const alpha = !picked || involves(flow, hops, picked) ? 1 : 0.15;
    for (const {from, to, relays} of hops) {
      // The destination of a cooperative hop hears the source too.
      pen.globalAlpha = alpha * (relays.length > 0 ? 0.35 : 1);
      drawArrow(pen, at(from), at(to), look, relays.length > 0 ? 1 : width);
      pen.globalAlpha = alpha;
      for (const relay of relays) {
        drawArrow(pen, at(from), at(relay), look, width);
        drawArrow(pen, at(relay), at(to), look, width);
      }
    }
    const last = hops.at(-1)?.to ?? flow.source;
    if (last !== flow.sink) {  // no frame went on from there
      pen.globalAlpha = alpha * 0.7;
      drawArrow(pen, at(last), at(flow.sink), look, Math.min(width, 1.5));
    }
  }

  /** Rings the nodes that are sending, once the time line is fine enough to follow that. */
  drawSenders(pen) {
    const {run, timeS} = this.replay;
    pen.globalAlpha = 0.45;
    for (const frame of this.replay.showsAir() ? run.during(run.frames, timeS, timeS) : []) {
      for (const part of frame.parts) {
        const withinS = timeS - frame.startS;
        if (withinS >= part.afterS && withinS <= part.untilS && isSent(frame, part)) {
          const at = this.places[frame.senders[part.sender].index];
          drawRing(pen, at, this.size + 10, findKind(frame, part).colour, 8);
        }
      }
    }
  }

  drawNodes(pen) {
    const {run, timeS, picked} = this.replay;
    // A coordinator comes last, since a crowd would hide it.
    for (const node of [...run.nodes, ...run.nodes.filter(node => node.coordinates)]) {
      const at = this.places[node.index];
      pen.globalAlpha = timeS >= node.offS ? 0.25 : 1;
      drawMark(pen, ROLES[node.role], at, this.size);
      if (node.coordinates) {
        drawRing(pen, at, this.size + 4, INK, 1);
      }
    }
    pen.globalAlpha = 1;
    if (picked) {
      drawRing(pen, this.places[picked.index], this.size + 7, LINK_COLOUR, 2.5);
    }
  }

  /** Names the nodes that there is room for: in a crowd, only those that stand out. */
  drawLabels(pen, links) {
    const {run, picked} = this.replay;
    const {width, height} = this.surface;
    const seen = run.nodes.filter(({index}) => {
      const {x, y} = this.places[index];
      return x >= 0 && x <= width && y >= 0 && y <= height;
    });
    const levels = new Map(links.map(link => [link.other, `, ${spellLevel(link.ebN0Db)} dB`]));
    const first = [...picked ? [picked] : [], ...levels.keys()];
    const others = seen.length <= MAX_FLOOR_LABELS ? seen : seen.filter(node => node.coordinates);
    const boxes = [];
    Object.assign(pen, {textAlign: 'center', strokeStyle: '#fff', lineWidth: 3});
    for (const node of [...new Set([...first, ...others])].slice(0, MAX_FLOOR_LABELS)) {
      if (!this.labels.has(node)) {
        this.labels.set(node, fitText(pen, node.name, 120));
      }
      const text = this.labels.get(node) + (levels.get(node) ?? '');
      const half = pen.measureText(text).width / 2 + 2;
      const at = this.places[node.index];
      const x = clamp(at.x, half, width - half);
      const y =
          [-1, 1]
              .map(side => at.y + side * (this.size + 12))
              .find(
                  own => boxes.every(
                      box => Math.abs(box.x - x) > box.half + half || Math.abs(box.y - own) > 13));
      if (y !== undefined && seen.includes(node)) {
        boxes.push({x, y, half});
        pen.fillStyle = levels.has(node) ? LINK_COLOUR : INK;
        pen.strokeText(text, x, y);
        pen.fillText(text, x, y);
      }
    }
  }

  drawScale(pen) {
    const lengthM = roundUp(40 / this.scale);
    const y = this.surface.height - 10;
    drawLine(pen, [{x: 8, y}, {x: 8 + lengthM * this.scale, y}], FAINT, 2);
    Object.assign(pen, {textAlign: 'left', fillStyle: FAINT});
    pen.fillText(`${spellNumber(lengthM)} m`, 13 + lengthM * this.scale, y);
  }
}
