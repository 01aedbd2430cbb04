// SPDX-License-Identifier: GPL-2.0-only
R"js(
const scene = JSON.parse(document.getElementById('data').textContent);
const nodes = scene.nodes.map(([x, y, role, round, isShaded, isDead], index) =>
  ({x, y, role: scene.roles[role], round, isShaded, isDead, index, name: scene.names[index]}));
for (const [tail, head, weight] of scene.tree) {
  Object.assign(nodes[head], {parent: nodes[tail], weight});
}
const [SOURCE, DESTINATION, RELAY, UNREACHED, OTHER] = scene.roles;
// Ids are the user's text: they reach the page only as text nodes and through fillText.
const element = (id) => document.getElementById(id);
const canvas = element('network');
const INK = '#222222';
const WAITING = '#dfe3e8';
const GRAFT_PEN = {stroke: '#009e73', width: 5};
const BROKEN_PEN = {stroke: '#777777', width: 1.5, dash: [2, 3]};
const MOST_LABELS = 150;

// x and y are the scene's point at the centre; zoom 1 shows everything.
const view = {x: 0, y: 0, zoom: 1, round: scene.rounds, measure: null, links: true, chosen: null,
              showsCut: true, grafted: [], broken: []};

const rounded = (number) => number === null ? 'not finite' : String(Number(number.toPrecision(6)));
const hasJoined = (node) => node.round >= 0 && node.round <= view.round;

function pixelsPerUnit() {
  const fit = (pixels, length) => Math.max(pixels - 80, 40) / Math.max(length, 0.01);
  const whole = Math.min(fit(canvas.clientWidth, scene.width),
                         fit(canvas.clientHeight, scene.height));
  // Thousands of rows need a zoom that would push the next column out of sight.
  const widest = scene.column ? Math.max(whole, 200 / scene.column) : Infinity;
  return {x: Math.min(view.zoom * whole, widest), y: view.zoom * whole};
}

function outline(pen, shape, x, y, r) {
  if (shape === 'circle') {
    pen.moveTo(x + r, y);
    pen.arc(x, y, r, 0, 2 * Math.PI);
  } else if (shape === 'cross' || shape === 'line') {
    for (const slope of shape === 'cross' ? [1, -1] : [0]) {
      pen.moveTo(x - r, y - slope * r);
      pen.lineTo(x + r, y + slope * r);
    }
  } else {
    const corners = {
      square: [[-1, -1], [1, -1], [1, 1], [-1, 1]],
      diamond: [[0, -1.25], [1.25, 0], [0, 1.25], [-1.25, 0]],
      triangle: [[0, -1], [1, 0.7], [-1, 0.7]],
    }[shape];
    pen.moveTo(x + r * corners[0][0], y + r * corners[0][1]);
    corners.forEach(([dx, dy]) => pen.lineTo(x + r * dx, y + r * dy));
    pen.closePath();
  }
}

function mark(pen, shape, x, y, r, {fill, stroke, width = 1, dash = []}) {
  pen.beginPath();
  outline(pen, shape, x, y, r);
  if (fill) {
    pen.fillStyle = fill;
    pen.fill();
  }
  if (stroke) {
    Object.assign(pen, {strokeStyle: stroke, lineWidth: width});
    pen.setLineDash(dash);
    pen.stroke();
  }
}

// Sizes a canvas for the screen's density, which also clears it.
function penFor(target, width, height) {
  target.width = width * devicePixelRatio;
  target.height = height * devicePixelRatio;
  const pen = target.getContext('2d');
  pen.scale(devicePixelRatio, devicePixelRatio);
  return pen;
}

function drawArcs(pen, arcs, colour, width, dash = []) {
  Object.assign(pen, {strokeStyle: colour, lineWidth: width});
  pen.setLineDash(dash);
  pen.beginPath();
  let count = 0;
  for (const [tail, head] of arcs) {
    const a = nodes[tail];
    const b = nodes[head];
    if (a.outside & b.outside) continue;
    pen.moveTo(a.px, a.py);
    pen.lineTo(b.px, b.py);
    // The time to stroke a path grows faster than its length.
    if (++count % 100 === 0) {
      pen.stroke();
      pen.beginPath();
    }
  }
  pen.stroke();
}

function drawArrows(pen, arcs, radius) {
  pen.fillStyle = scene.treeColour;
  for (const [tail, head] of arcs) {
    const a = nodes[tail];
    const b = nodes[head];
    const length = Math.hypot(b.px - a.px, b.py - a.py);
    if (a.outside & b.outside || length < 4 * radius) continue;
    const [x, y] = [(a.px + b.px) / 2, (a.py + b.py) / 2];
    const [dx, dy] = [4.5 * (b.px - a.px) / length, 4.5 * (b.py - a.py) / length];
    pen.beginPath();
    pen.moveTo(x + dx, y + dy);
    pen.lineTo(x - dx - dy, y - dy + dx);
    pen.lineTo(x - dx + dy, y - dy - dx);
    pen.fill();
  }
}

function drawBottleneck(pen, radius) {
  const [a, b] = scene.bottleneck.slice(0, 2).map((index) => nodes[index]);
  if (!hasJoined(b)) return;
  drawArcs(pen, [scene.bottleneck], scene.bottleneckColour, radius / 2 + 2);
  if (Math.hypot(a.px - b.px, a.py - b.py) < 30) {
    mark(pen, 'circle', (a.px + b.px) / 2, (a.py + b.py) / 2, 22,
         {stroke: scene.bottleneckColour, width: 2.5});
  }
}

function drawNode(pen, node, radius) {
  const isWaiting = view.round < scene.rounds && !hasJoined(node);
  const colour = view.measure ? scene.ramp[view.measure.levels[node.index]] : node.role.fill;
  const size = node.role.size * (node.role === SOURCE ? Math.max(radius, 4) : radius);
  const hasRim = radius > 2.5 || node.role.shape !== 'circle';
  mark(pen, node.role.shape, node.px, node.py, size, isWaiting ? {fill: WAITING} :
       {fill: colour, stroke: hasRim && INK, width: radius / 7});
  if (node.isDead && view.round === scene.rounds) {
    mark(pen, 'cross', node.px, node.py, radius + 3, {stroke: '#000000', width: 2});
  }
}

function drawScale(pen, scale, height) {
  const metres = 10 ** Math.floor(Math.log10(250 / scale * scene.metres));
  const pixels = metres / scene.metres * scale;
  mark(pen, 'line', 16 + pixels / 2, height - 14, pixels / 2, {stroke: INK, width: 2});
  pen.fillText(`${rounded(metres)} m`, 22 + pixels, height - 10);
}

function draw() {
  const [width, height] = [canvas.clientWidth, canvas.clientHeight];
  const pen = penFor(canvas, width, height);
  const scale = pixelsPerUnit();
  for (const node of nodes) {
    node.px = width / 2 + scale.x * (node.x - view.x);
    node.py = height / 2 + scale.y * (node.y - view.y);
    // One bit for each edge of the canvas that the node lies beyond.
    node.outside = (node.px < -20) | (node.px > width + 20) << 1 |
                   (node.py < -20) << 2 | (node.py > height + 20) << 3;
  }
  const visible = nodes.filter((node) => !node.outside && !node.isAbsent);
  const isCrowded = visible.length > MOST_LABELS;
  const radius = Math.min(7, Math.max(1.3, 75 / Math.sqrt(visible.length)));
  const grown = scene.tree.filter(([, head]) => hasJoined(nodes[head]));

  for (const node of view.showsCut ? visible.filter((each) => each.isShaded) : []) {
    mark(pen, 'circle', node.px, node.py, 2.5 * radius + 2, {fill: scene.sideColour});
  }
  if (view.links) drawArcs(pen, scene.links, scene.linkColour, radius / 7);
  if (view.showsCut) drawArcs(pen, scene.crossing, scene.cutColour, radius / 5, [4, 3]);
  // In a crowd, relays and bystanders would bury the tree and its few members.
  const isBehind = (node) => isCrowded && (node.role === RELAY || node.role === OTHER);
  visible.filter(isBehind).forEach((node) => drawNode(pen, node, radius));
  const isBlot = scene.column * visible.length > 300;
  drawArcs(pen, grown, scene.treeColour, isBlot ? 0.2 : radius / 4 + 0.6);
  drawArcs(pen, view.broken, BROKEN_PEN.stroke, BROKEN_PEN.width, BROKEN_PEN.dash);
  drawArcs(pen, view.grafted, GRAFT_PEN.stroke, GRAFT_PEN.width);
  if (!isCrowded) drawArrows(pen, grown, radius);
  if (scene.bottleneck && !isCrowded) drawBottleneck(pen, radius);
  visible.filter((node) => !isBehind(node)).forEach((node) => drawNode(pen, node, radius));
  if (scene.bottleneck && isCrowded) drawBottleneck(pen, radius);
  if (view.chosen) {
    mark(pen, 'circle', view.chosen.px, view.chosen.py, radius + 8, {stroke: INK, width: 2});
  }
  Object.assign(pen, {fillStyle: INK, font: '12px sans-serif'});
  for (const node of isCrowded ? [] : visible) {
    const offset = radius * node.role.size;
    pen.fillText(node.name, node.px + offset + 1, node.py - offset);
  }
  if (scene.metres) drawScale(pen, scale.x, height);
}
)js"
