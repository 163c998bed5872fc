// SPDX-License-Identifier: GPL-2.0-or-later
// Shows the values of the cell under the pointer, on any picture with the attribute data-maps.

const SITE_REACH = 0.02;  // of a map's width, within which a scattered site is under the pointer
const cellTables = new Map();

/** Returns the index of the cell at a place, or -1. */
function findCell(map, [xs, ys], x, y) {
  const reach = map.cell.map(side => side / 2 || SITE_REACH * (map.floor[2] - map.floor[0]));
  let nearest = -1;
  let least = 1.01;  // the centres are rounded
  for (let i = 0; i < xs.length; ++i) {
    const distance = Math.max(Math.abs(xs[i] - x) / reach[0], Math.abs(ys[i] - y) / reach[1]);
    if (distance < least) {
      [nearest, least] = [i, distance];
    }
  }
  return nearest;
}

/** Resolves to the lines for a pointer over a picture, if it is on a cell. */
async function describeCell(image, pointer) {
  const narrow = image.parentNode.querySelector('source');
  const shown = narrow && matchMedia(narrow.media).matches ? narrow : image;
  const box = image.getBoundingClientRect();
  for (const map of JSON.parse(shown.dataset.maps)) {
    const [left, top, right, bottom] = map.place;
    const across = ((pointer.clientX - box.left) / box.width - left) / (right - left);
    const up = (bottom - (pointer.clientY - box.top) / box.height) / (bottom - top);
    if (across < 0 || across > 1 || up < 0 || up > 1) {
      continue;
    }
    if (!cellTables.has(map.cells)) {
      cellTables.set(map.cells, unpack(map.cells));
    }
    const {labels, columns} = await cellTables.get(map.cells);
    const [minX, minY, maxX, maxY] = map.floor;
    const i = findCell(map, columns, minX + across * (maxX - minX), minY + up * (maxY - minY));
    if (i >= 0) {
      const values = labels.map((label, k) => `${label}: ${columns[k][i] || 'none'}`).slice(2);
      return [`At (${columns[0][i]}, ${columns[1][i]}) m`, ...values];
    }
  }
}

for (const image of document.querySelectorAll('img[data-maps]')) {
  let latest;
  const tell = async pointer => {
    latest = pointer;
    const lines = pointer && await describeCell(image, pointer);
    if (latest === pointer) {
      showTip(pointer, lines);
    }
  };
  image.style.cursor = 'crosshair';
  image.addEventListener('pointermove', tell);
  image.addEventListener('pointerdown', tell);
  image.addEventListener('pointerleave', event => event.pointerType === 'touch' || tell());
}
