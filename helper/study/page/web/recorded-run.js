// SPDX-License-Identifier: GPL-2.0-or-later
// One run as uwb-recorded-run.cc packs it, and what held in it at any time. It draws nothing.

const WINDOWS_PER_RUN = 120;  // a flow's fate is that of its packets in one such window
const LINK_MEMORY_S = 5;      // a link that has been silent for longer is not shown

/** Returns how many of some sorted items come before the first that fails a test. */
function countWhile(items, test) {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    test(items[middle]) ? low = middle + 1 : high = middle;
  }
  return low;
}

/** Returns the rows of a table that is stored by columns. */
function listRows(table) {
  const columns = Object.entries(table).filter(([, column]) => Array.isArray(column));
  return columns[0][1].map((_, i) => {
    const row = {};
    columns.forEach(([name, column]) => row[name] = column[i]);
    return row;
  });
}

/** Returns a map's list for a key, which it adds if need be. */
const listOf = (map, key) => map.get(key) ?? map.set(key, []).get(key);

const median = values => [...values].sort((a, b) => a - b)[values.length >> 1];

class RecordedRun {
  constructor(data) {
    this.number = data.run;
    this.durationS = data.durationS;
    this.goodput = data.goodput;
    this.nodes = data.nodes.map(([name, role, coordinates], index) => {
      const track = this.readTrack(data.tracks, index);
      return {index, name, role, coordinates, track, offS: Infinity, links: []};
    });
    data.offs.forEach(([node, timeS]) => this.nodes[node].offS = timeS);
    this.flows = data.flows.map(([name, from, to, persistsS], index) => {
      return {index, name, source: this.nodes[from], sink: this.nodes[to], persistsS, steps: []};
    });
    this.readWays(data.ways);
    this.readEvents(data.events, data.words);
    this.readLinks(data.links);
    this.readAir(data.air, data.words);
  }

  readTrack({tickS, unitM, paths}, node) {
    const changes = paths[node];
    const track = [];
    for (let i = 0, ticks = 0, x = 0, y = 0; i < changes.length; i += 3) {
      [ticks, x, y] = [ticks + changes[i], x + changes[i + 1], y + changes[i + 2]];
      track.push({timeS: ticks * tickS, x: x * unitM, y: y * unitM});
    }
    return track;
  }

  readWays(table) {
    this.ways = new Map([[0, []]]);
    for (const {way, hop, source, destination, relay} of listRows(table)) {
      const hops = listOf(this.ways, way);
      hops[hop - 1] ??= {from: this.nodes[source], to: this.nodes[destination], relays: []};
      if (relay >= 0) {
        hops[hop - 1].relays.push(this.nodes[relay]);
      }
    }
  }

  readEvents(table, words) {
    this.stepS = table.stepS;
    for (const {step, flow, event, way, packets} of listRows(table)) {
      const steps = this.flows[flow].steps;
      if (steps.at(-1)?.step !== step) {
        const waiting = steps.at(-1)?.waiting ?? 0;
        steps.push({step, waiting, delivered: 0, lost: 0, onWay: 0, forReason: 0, hops: []});
      }
      const own = steps.at(-1);
      own.waiting += words[event] === 'sent' ? packets : -packets;
      if (words[event] === 'sent') {
        continue;
      }
      const lost = words[event] !== 'delivered';
      own[lost ? 'lost' : 'delivered'] += packets;
      if (way > 0 && packets > own.onWay) {
        Object.assign(own, {onWay: packets, hops: this.ways.get(way)});
      }
      if (lost && packets > own.forReason) {
        Object.assign(own, {forReason: packets, reason: words[event]});
      }
    }
    // A flow with few packets keeps a fate until the next one is due.
    for (const flow of this.flows.filter(flow => flow.steps.length > 0)) {
      const gaps = flow.steps.slice(1).map((own, i) => own.step - flow.steps[i].step);
      const meanGap = gaps.reduce((a, b) => a + b, 0) / Math.max(gaps.length, 1);
      flow.memory = Math.ceil(Math.max(this.durationS / WINDOWS_PER_RUN / this.stepS, 2 * meanGap));
    }
  }

  readLinks(table) {
    this.linkStepS = table.stepS;
    for (const row of listRows(table)) {
      this.nodes[row.source].links.push(row);
      this.nodes[row.destination].links.push(row);
    }
  }

  readAir({tickS, excerpts, slots, frames, layouts}, words) {
    const parts = new Map();
    for (const {layout, sender, start, end, part, phase} of listRows(layouts)) {
      const times = {afterS: start * tickS, untilS: end * tickS};
      listOf(parts, layout).push({sender, phase, part: words[part], ...times});
    }
    const addStarts = table => {
      let ticks = 0;
      return listRows(table).map(row => Object.assign(row, {startS: (ticks += row.gap) * tickS}));
    };
    this.excerpts = excerpts;
    this.slots = addStarts(slots).map(({startS, length, node, piconet}) => {
      return {startS, endS: startS + length * tickS, node: this.nodes[node], piconet};
    });
    this.frames = addStarts(frames).map(
        row => ({
          startS: row.startS,
          endS: row.startS + Math.max(...parts.get(row.layout).map(part => part.untilS)),
          parts: parts.get(row.layout),
          use: words[row.use],
          bytes: row.bytes,
          outcome: words[row.outcome],
          senders: [this.nodes[row.source], ...this.ways.get(row.way)[0]?.relays ?? []],
          to: this.nodes[row.destination],
          isSilent: sender => sender > 0 && (row.silent >> (sender - 1) & 1) === 1,
        }));
    this.longestS = [...this.slots, ...this.frames].reduce(
        (longest, item) => Math.max(longest, item.endS - item.startS), 0);
  }

  /** Returns where a node is. */
  locate({track}, timeS) {
    const next = countWhile(track, point => point.timeS <= timeS);
    if (next === 0 || next === track.length) {
      return track[Math.max(next - 1, 0)];
    }
    const [from, to] = [track[next - 1], track[next]];
    const share = (timeS - from.timeS) / (to.timeS - from.timeS);
    return {x: from.x + share * (to.x - from.x), y: from.y + share * (to.y - from.y)};
  }

  /** Returns the number of the step that a time is in; the run's end is in its last. */
  findStep(timeS, stepS) {
    return Math.floor(Math.min(timeS, this.durationS * (1 - 1e-9)) / stepS);
  }

  /**
   * Returns what became of a flow's latest packets: their fate, the share that arrived, the hops of
   * their way and the main reason for a loss.
   */
  judge(flow, timeS) {
    if (this.stepS === 0) {
      return {fate: 'unknown', hops: []};
    }
    const now = this.findStep(timeS, this.stepS);
    const end = countWhile(flow.steps, own => own.step <= now);
    let [delivered, lost, hops, reason] = [0, 0, [], undefined];
    for (let i = end - 1; i >= 0 && flow.steps[i].step > now - flow.memory; --i) {
      const own = flow.steps[i];
      delivered += own.delivered;
      lost += own.lost;
      hops = hops.length > 0 ? hops : own.hops;
      reason ??= own.reason;
    }
    if (delivered + lost === 0) {
      const last = flow.steps[end - 1];
      const backsOff = timeS <= flow.persistsS && last?.lost > 0;  // as TCP does after a loss
      return {fate: last?.waiting > 0 || backsOff ? 'waiting' : 'idle', hops};
    }
    const fate = lost === 0 ? 'delivered' : delivered === 0 ? 'lost' : 'partly';
    return {fate, share: delivered / (delivered + lost), hops, reason};
  }

  /** Returns a node's links, the strongest first, each as it was when it last carried a frame. */
  listLinks(node, timeS) {
    const now = this.findStep(timeS, this.linkStepS);
    const oldest = now - Math.ceil(LINK_MEMORY_S / this.linkStepS);
    const links = new Map();
    let i = countWhile(node.links, row => row.step <= now) - 1;
    for (; i >= 0 && node.links[i].step >= oldest; --i) {
      const row = node.links[i];
      const other = this.nodes[row.source === node.index ? row.destination : row.source];
      if (!links.has(other)) {
        links.set(
            other, {other, step: row.step, frames: 0, data: 0, unaided: 0, received: 0, sum: 0});
      }
      const link = links.get(other);
      if (link.step === row.step) {  // both directions count
        link.frames += row.frames;
        link.data += row.dataFrames;
        link.unaided += row.unaided;
        link.received += row.received;
        link.sum += row.frames * 10 ** (row.tenthsDb / 100);
        link.ebN0Db = 10 * Math.log10(link.sum / link.frames);
        link.ageS = (now - row.step) * this.linkStepS;
      }
    }
    return [...links.values()].sort((a, b) => b.ebN0Db - a.ebN0Db);
  }

  /** Returns those of its slots, or of its frames, that overlap a time. */
  during(items, fromS, toS) {
    const first = countWhile(items, item => item.startS < fromS - this.longestS);
    const end = countWhile(items, item => item.startS <= toS);
    return items.slice(first, end).filter(item => item.endS >= fromS);
  }

  /** Returns a time that holds two or three superframes, or without TDMA a few dozen frames. */
  findSuperframesS() {
    const beacons = this.frames.filter(frame => frame.use === 'beacon');
    const coordinator = beacons.find(frame => frame.senders[0].coordinates)?.senders[0];
    const own = beacons.filter(frame => frame.senders[0] === coordinator);
    // The frames of one long beacon follow each other at once.
    const gaps = own.slice(1)
                     .filter((frame, i) => frame.startS - own[i].endS > own[i].endS - own[i].startS)
                     .map(frame => frame.startS)
                     .map((startS, i, all) => all[i + 1] - startS)
                     .slice(0, -1);
    const frameS = median(this.frames.map(frame => frame.endS - frame.startS));
    return Math.min(gaps.length > 0 ? 2.5 * median(gaps) : 40 * frameS, this.durationS / 4);
  }

  /**
   * Returns the nearest time round which the air was recorded, with a margin where there is room.
   */
  findRecorded(timeS, marginS) {
    const nearest = this.excerpts.map(([startS, endS]) => {
      const keptS = Math.min(marginS, (endS - startS) / 2);
      return clamp(
          timeS, startS > 0 ? startS + keptS : 0, endS < this.durationS ? endS - keptS : endS);
    });
    return nearest.reduce((a, b) => Math.abs(b - timeS) < Math.abs(a - timeS) ? b : a);
  }
}
