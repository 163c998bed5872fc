// SPDX-License-Identifier: GPL-2.0-or-later
// What the floor plan shows, in words: the flows, or the picked node's links.

const MAX_LISTED = 30;

/** Returns whether a node is an end of a flow, or on some hops of it. */
const involves = (flow, hops, node) => flow.source === node || flow.sink === node ||
    hops.some(hop => hop.to === node || hop.relays.includes(node));

const describeNode = node => `${node.name}: ${node.role}${node.coordinates ? ', coordinator' : ''}`;

const spellLevel = levelDb => levelDb < -99 ? 'under \u221299' : levelDb.toFixed(0).replace(/^-0$/, '0');

/** Returns the nodes of a way, with those that amplify in brackets. */
function spellWay(flow, hops) {
  const names = hops.flatMap(({to, relays}) => relays.length > 0 ?
      [`(${relays.map(relay => relay.name).join(' + ')})`, to.name] : [to.name]);
  const rest = hops.at(-1)?.to === flow.sink ? '' : ` \u2026 ${flow.sink.name}`;  // not tried
  return [flow.source.name, ...names].join(' \u2192 ') + rest;
}

function spellFate({fate, share, reason}) {
  const name = fate === 'partly' ? `${clamp(Math.round(100 * (1 - share)), 1, 99)}% lost` : FATES[fate].name;
  return fate === 'unknown' ? '' : reason ? `${name} (${reason})` : name;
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
    const counts = order.map(fate => [fate, all.filter(state => state.fate === fate).length]);
    const many = all.length > MAX_LISTED;
    if (many) {
      all.sort((a, b) => order.indexOf(a.fate) - order.indexOf(b.fate));
    }
    return {
      heading: picked ? 'Its flows' : 'Flows',
      text: many && counts.filter(([, count]) => count).map(([fate, count]) => `${count} ${FATES[fate].name}`).join(', ') + `. The first ${MAX_LISTED}, the worst at the top:`,
      columns: ['Flow', 'Way (relays)', 'Packets'],
      rows: all.slice(0, MAX_LISTED).map(state => [state.flow.name, spellWay(state.flow, state.hops), spellFate(state)]),
    };
  }

  listLinks() {
    const {run, timeS, picked} = this.replay;
    const links = run.listLinks(picked, timeS);
    return {
      heading: describeNode(picked) + (timeS >= picked.offS ? ', out of energy' : ''),
      text: run.linkStepS === 0 ? 'This page has no record of its links.' :
          links.length === 0    ? 'No frame has gone between it and another node of late.' :
                                  links.length > MAX_LISTED && `The ${MAX_LISTED} strongest of ${links.length} links:`,
      columns: ['Link with', 'Eb/N0 (dB)', 'Data frames', 'Received without relays'],
      rows: links.slice(0, MAX_LISTED).map(link => [
        link.other.name + (link.ageS > 0 ? ` (${spellLength(link.ageS)} ago)` : ''),
        spellLevel(link.ebN0Db),
        String(link.data),
        link.unaided > 0 ? `${link.received} of ${link.unaided}` : '\u2013',
      ]),
    };
  }

  draw() {
    const lists = [...this.replay.picked ? [this.listLinks()] : [], this.listFlows()];
    const shown = JSON.stringify(lists);
    if (shown === this.shown) {
      return;
    }
    this.shown = shown;
    const makeRow = (tag, cells) => make('tr', ...cells.map(cell => make(tag, cell)));
    byId('side').replaceChildren(...lists.filter(list => list.text || list.rows.length > 0).map(
        ({heading, text, columns, rows}) => make('div', make('h3', heading), text || '',
            rows.length > 0 ? make('table', makeRow('th', columns), ...rows.map(row => makeRow('td', row))) : '')));
  }
}
