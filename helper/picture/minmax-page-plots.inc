// SPDX-License-Identifier: GPL-2.0-only
R"js(
// The plots beside a lifetime run's network, which share the axis of time.
const PLOT = {width: 330, left: 62, right: 16, top: 24, height: 92, foot: 20};
const plotX = (time) => PLOT.left + (PLOT.width - PLOT.left - PLOT.right) * (end && time / end);

function addShape(parent, name, attributes, text = '') {
  const shape = parent.appendChild(document.createElementNS('http://www.w3.org/2000/svg', name));
  for (const [key, value] of Object.entries(attributes)) shape.setAttribute(key, value);
  shape.textContent = text;
  return shape;
}

// At most five round numbers from 0 on.
function listTicks(most) {
  if (!(most > 0)) return [0];
  const power = 10 ** Math.floor(Math.log10(most / 4));
  const step = power * [1, 2, 5, 10].find((factor) => most / (factor * power) < 5);
  return Array.from({length: Math.floor(most / step + 1e-9) + 1}, (_, index) => index * step);
}

function addPanel(id, title, height, isLast) {
  const [bottom, right] = [PLOT.top + height, PLOT.width - PLOT.right];
  const svg = addShape(element('plots'), 'svg', {id, role: 'img', 'aria-label': title,
    viewBox: `0 0 ${PLOT.width} ${bottom + PLOT.foot + 16 * isLast}`});
  addShape(svg, 'text', {x: 8, y: 14, class: 'title'}, title);
  for (const [from, to] of skips) {
    addShape(svg, 'rect', {x: plotX(from), width: plotX(to) - plotX(from), y: PLOT.top, height,
                           class: 'skip'});
  }
  addShape(svg, 'path', {d: `M${PLOT.left} ${PLOT.top}V${bottom}H${right}`, class: 'axis'});
  for (const tick of listTicks(end / SECONDS)) {
    const x = plotX(tick * SECONDS);
    addShape(svg, 'path', {d: `M${x} ${bottom}v3`, class: 'axis'});
    addShape(svg, 'text', {x, y: bottom + 15, 'text-anchor': 'middle'}, rounded(tick));
  }
  if (isLast) {
    addShape(svg, 'text', {x: plotX(end / 2), y: bottom + 31, 'text-anchor': 'middle'},
             `Time (${TIME_UNIT})`);
  }
  addShape(svg, 'path', {d: `M0 ${PLOT.top - 3}V${bottom}`, class: 'cursor'});
  svg.onclick = ({clientX}) => {
    const box = svg.getBoundingClientRect();
    const share = ((clientX - box.left) / box.width * PLOT.width - PLOT.left) / (right - PLOT.left);
    seek(end * Math.min(1, Math.max(0, share)));
  };
  return svg;
}

// Each line is a list of [time, value], where a value of null breaks it.
function addPlot(id, title, most, lines, ticks = listTicks(most)) {
  const svg = addPanel(id, title, PLOT.height, false);
  const y = (value) => PLOT.top + PLOT.height * (1 - (most && value / most));
  for (const tick of ticks) {
    addShape(svg, 'path', {d: `M${PLOT.left} ${y(tick)}h-3`, class: 'axis'});
    addShape(svg, 'text', {x: PLOT.left - 6, y: y(tick) + 4, 'text-anchor': 'end'}, rounded(tick));
  }
  lines.forEach((points, style) => addShape(svg, 'path', {
    class: style ? 'line second' : 'line',
    d: points.map(([time, value], index) => value === null ? '' :
      `${index && points[index - 1][1] !== null ? 'L' : 'M'}${plotX(time)} ${y(value)}`).join(''),
  }));
}

function addEventRows() {
  const kinds = ['death', 'entry', 'graft', 'prune', 'rebuild', 'refresh']
    .filter((kind, row) => !row || events.some((event) => event.kind === kind));
  const svg = addPanel('events', 'Events', 15 * kinds.length + 2, true);
  kinds.forEach((kind, row) => {
    const y = PLOT.top + 15 * row;
    addShape(svg, 'text', {x: PLOT.left - 6, y: y + 11, 'text-anchor': 'end'}, kind);
    addShape(svg, 'path', {class: `line ${kind}`, d: events.filter((event) => event.kind === kind)
      .map(({time}) => `M${plotX(time)} ${y + 2}v11`).join('')});
  });
}

// One packet's share says little, so samples are pooled into about sixty windows.
function listDelivery() {
  const points = [];
  let [from, expected, arrived] = [0, 0, 0];
  samples.forEach((sample, index) => {
    const to = samples[index + 1]?.time ?? end;
    [expected, arrived] = [expected + sample.expected, arrived + sample.arrived];
    if (expected && (to - from >= end / 60 || index === samples.length - 1)) {
      points.push([from, Math.min(1, arrived / expected)], [to, Math.min(1, arrived / expected)]);
      [from, expected, arrived] = [to, 0, 0];
    }
  });
  return points;
}

function listBatteries(summarise) {
  return samples.map(({time, left}) => {
    const living = left.filter((_, index) => !(nodes[index].death?.time < time));
    return [time, living.length ? summarise(living) : null];
  });
}

const meanLeft = listBatteries((left) => left.reduce((a, b) => a + b) / left.length);
addPlot('living', 'Living (nodes)', nodes.length, [[
  [0, nodes.length],
  ...deaths.flatMap(({time}, dead) => [0, 1].map((more) => [time, nodes.length - dead - more])),
  [end, countLiving(end)],
]], listTicks(nodes.length).filter(Number.isInteger));
addPlot('delivery', 'Delivery ratio (share of packets)', 1, [listDelivery()]);
addPlot('batteries', 'Battery left (J): mean, and least (dashed)',
        Math.max(...meanLeft.map(([, mean]) => mean)),
        [meanLeft, listBatteries((left) => left.reduce((a, b) => Math.min(a, b)))]);
addEventRows();
)js"
