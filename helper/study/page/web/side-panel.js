// SPDX-License-Identifier: GPL-2.0-or-later
// What the floor plan shows, in words: the flows, or the picked node's links.

const MAX_LISTED = 30;

/** Returns whether a node is an end of a flow, or on some hops of it. */
const involves = (flow, hops, node) => flow.source === node || flow.sink === node ||
    hops.some(hop => hop.to === node || hop.relays.includes(node));

const describeNode = node => `${node.name}: ${node.role}${node.coordinates ? ', coordinator' : ''}`;

const spellLevel = levelDb =>
    levelDb < -99 ? 'under \u221299' : levelDb.toFixed(0).replace(/^-0$/, '0');

/** Returns the nodes of a way, with those that amplify in brackets. */
function spellWay(flow, hops) {
  const names = hops.flatMap(
      ({to, relays}) => relays.length > 0 ?
          [`(${relays.map(relay => relay.name).join(' + ')})`, to.name] :
          [to.name]);
  const rest = hops.at(-1)?.to === flow.sink ? '' : ` \u2026 ${flow.sink.name}`;  // not tried
  return [flow.source.name, ...names].join(' \u2192 ') + rest;
}

function spellFate({fate, share, reason}) {
  const name =
      fate === 'partly' ? `${clamp(Math.round(100 * (1 - share)), 1, 99)}% lost` : FATES[fate].name;
  return fate === 'unknown' ? '' : reason ? `${name} (${reason})` : name;
}

function spellLink({other, ageS, ebN0Db, data, unaided, received}) {
  return [
    other.name + (ageS > 0 ? ` (${spellLength(ageS)} ago)` : ''),
    spellLevel(ebN0Db),
    String(data),
    unaided > 0 ? `${received} of ${unaided}` : '\u2013',
  ];
}

function makeList({heading, text, columns, rows}) {
  const makeRow = (tag, cells) => make('tr', ...cells.map(cell => make(tag, cell)));
  const table = make('table', makeRow('th', columns), ...rows.map(row => makeRow('td', row)));
  return make('div', make('h3', heading), text, rows.length > 0 ? table : '');
}

class SidePanel {
  constructor(replay) {
    this.replay = replay;
  }

  listFlows() {
    const {run, timeS, picked} = this.replay;
    const all = run.flows.map(flow => ({flow, ...run.judge(flow, timeS)}))
                    .filter(({flow, hops}) => !picked || involves(flow, hops, picked));
    const order = ['lost', 'partly', 'waiting', 'delivered', 'idle', 'unknown'];
    const count = fate => all.filter(state => state.fate === fate).length;
    const counts = order.filter(count).map(fate => `${count(fate)} ${FATES[fate].name}`);
    const many = all.length > MAX_LISTED;
    if (many) {
      all.sort((a, b) => order.indexOf(a.fate) - order.indexOf(b.fate));
    }
    const spell = state => [state.flow.name, spellWay(state.flow, state.hops), spellFate(state)];
    return {
      heading: picked ? 'Its flows' : 'Flows',
      text: many ? `${counts.join(', ')}. The first ${MAX_LISTED}, the worst at the top:` : '',
      columns: ['Flow', 'Way (relays)', 'Packets'],
      rows: all.slice(0, MAX_LISTED).map(spell),
    };
  }

  listLinks() {
    const {run, timeS, picked} = this.replay;
    const links = run.listLinks(picked, timeS);
    let text = `Each link's last ${spellLength(run.linkStepS)} with frames:`;
    if (run.linkStepS === 0) {
      text = 'This page has no record of its links.';
    } else if (links.length === 0) {
      text = 'No frame has gone between it and another node of late.';
    } else if (links.length > MAX_LISTED) {
      text = `The ${MAX_LISTED} strongest of ${links.length} links. ${text}`;
    }
    return {
      heading: describeNode(picked) + (timeS >= picked.offS ? ', out of energy' : ''),
      text,
      columns: ['Link with', 'Eb/N0 (dB)', 'Data frames', 'Unrelayed frames received'],
      rows: links.slice(0, MAX_LISTED).map(spellLink),
    };
  }

  draw() {
    const lists = [...this.replay.picked ? [this.listLinks()] : [], this.listFlows()];
    const shown = JSON.stringify(lists);
    if (shown === this.shown) {
      return;
    }
    this.shown = shown;
    byId('side').replaceChildren(
        ...lists.filter(list => list.text || list.rows.length > 0).map(makeList));
  }
}
