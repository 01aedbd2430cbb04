// SPDX-License-Identifier: GPL-2.0-only
R"js(
// The controls. What the slider's steps mean is up to `replay`: rounds, or time.
const slider = element('round');

let isDrawPending = false;
function redraw() {
  if (isDrawPending) return;
  isDrawPending = true;
  requestAnimationFrame(() => {
    isDrawPending = false;
    draw();
  });
}

function lookAt(x, y, zoom) {
  Object.assign(view, {x, y, zoom});
  redraw();
}

// About fifty nodes are in view at this zoom.
const CLOSE_UP = Math.max(1, Math.sqrt(nodes.length / 50), nodes.length * scene.column / 6);
const showAll = () => lookAt(scene.width / 2, scene.height / 2, 1);

function refresh() {
  describeChosen();
  redraw();
}

function showStep(step) {
  slider.value = step;
  replay.show(step);
  refresh();
}

let player = null;
function pause() {
  clearInterval(player);
  player = null;
  element('play').textContent = 'Play';
}

function play() {
  if (slider.valueAsNumber === replay.steps) showStep(0);
  element('play').textContent = 'Pause';
  player = setInterval(() => {
    showStep(Math.min(replay.steps, slider.valueAsNumber + replay.stride));
    if (slider.valueAsNumber === replay.steps) pause();
  }, replay.milliseconds);
}

function describeChosen() {
  const node = view.chosen;
  element('details').textContent = !node ? '' : [
    `${node.role.label}: ${node.name}`,
    node.parent && `Parent: ${node.parent.name}, weight ${rounded(node.weight)}${scene.unit}`,
    ...replay.describe(node),
    ...scene.measures.map(({label, values}) => `${label}: ${rounded(values[node.index])}`),
  ].filter(Boolean).join('\n');
}

function choose(node) {
  if (node === view.chosen) return;
  view.chosen = node;
  refresh();
}

function nodeNear(x, y) {
  let nearest = null;
  let least = 14;
  for (const node of nodes) {
    const distance = Math.hypot(node.px - x, node.py - y);
    if (distance < least && !node.isAbsent) [nearest, least] = [node, distance];
  }
  return nearest;
}

function addToLegend(label, shape, size, style) {
  const item = document.createElement('li');
  const sample = document.createElement('canvas');
  mark(penFor(sample, 26, 22), shape, 13, 11, size, style);
  item.append(sample, label);
  element('legend').append(item);
}

// Of the whole run, since the legend stays while the slider moves.
const hasDeaths = nodes.some((node) => node.isDead || node.death);

function showMeasure(measure) {
  view.measure = measure;
  element('ramp').hidden = !measure;
  if (measure) {
    element('least').textContent = rounded(measure.least);
    element('most').textContent = rounded(measure.most);
  }
  element('legend').replaceChildren();
  for (const role of replay.roles) {
    addToLegend(role.label, role.shape, 5.5 * role.size,
                {fill: measure ? '#ffffff' : role.fill, stroke: INK});
  }
  if (hasDeaths) addToLegend('Dead', 'cross', 6, {stroke: INK, width: 2});
  if (scene.links.length) addToLegend('Link', 'line', 12, {stroke: scene.linkColour, width: 1.5});
  if (replay.hasTree) {
    addToLegend('Tree arc', 'line', 12, {stroke: scene.treeColour, width: 2.5});
    addToLegend('Bottleneck arc', 'line', 12, {stroke: scene.bottleneckColour, width: 5});
  }
  for (const entry of replay.legend) addToLegend(...entry);
  if (scene.crossing.length) {
    addToLegend('Arc across the cut', 'line', 12,
                {stroke: scene.cutColour, width: 1.5, dash: [4, 3]});
  }
  if (scene.shadedSide) addToLegend(scene.shadedSide, 'circle', 10, {fill: scene.sideColour});
  redraw();
}

canvas.addEventListener('wheel', (event) => {
  event.preventDefault();
  const before = pixelsPerUnit();
  const pixels = event.deltaY * (event.deltaMode ? 30 : 1);
  view.zoom = Math.min(1e5, Math.max(0.5, view.zoom * Math.exp(-pixels / 400)));
  // The point under the pointer stays where it is.
  const shift = (axis) => 1 / before[axis] - 1 / pixelsPerUnit()[axis];
  lookAt(view.x + shift('x') * (event.offsetX - canvas.clientWidth / 2),
         view.y + shift('y') * (event.offsetY - canvas.clientHeight / 2), view.zoom);
}, {passive: false});
canvas.onpointerdown = (event) => {
  canvas.setPointerCapture(event.pointerId);
  choose(nodeNear(event.offsetX, event.offsetY));
};
canvas.onpointermove = (event) => {
  if (event.buttons) {
    const scale = pixelsPerUnit();
    lookAt(view.x - event.movementX / scale.x, view.y - event.movementY / scale.y, view.zoom);
  } else {
    choose(nodeNear(event.offsetX, event.offsetY) || view.chosen);
  }
};

slider.max = replay.steps;
slider.ariaLabel = replay.name;
slider.disabled = element('play').disabled = replay.steps === 0;
slider.oninput = () => {
  pause();
  showStep(slider.valueAsNumber);
};
element('play').onclick = () => player ? pause() : play();
element('fit').onclick = showAll;
element('to-bottleneck').disabled = !replay.hasTree;
element('to-bottleneck').onclick = () => {
  if (!scene.bottleneck) return;
  const [a, b] = scene.bottleneck.slice(0, 2).map((index) => nodes[index]);
  const bothEndsInView = 0.5 / Math.hypot(scene.column ? 0 : a.x - b.x, a.y - b.y);
  lookAt((a.x + b.x) / 2, (a.y + b.y) / 2, Math.max(1, Math.min(CLOSE_UP, bothEndsInView)));
  choose(b);
};
element('find').oninput = ({target}) => {
  const node = nodes.find((each) => each.name === target.value);
  choose(node || null);
  if (node) lookAt(node.x, node.y, Math.max(view.zoom, CLOSE_UP));
  else element('details').textContent = target.value ? 'No node has that id.' : '';
};
element('links').onchange = ({target}) => {
  view.links = target.checked;
  redraw();
};
for (const {label} of [...scene.measures, {label: 'Role'}]) element('measure').add(new Option(label));
element('measure').onchange = ({target}) => showMeasure(scene.measures[target.selectedIndex]);
for (const colour of scene.ramp) {
  element('ramp-colours').appendChild(document.createElement('span')).style.background = colour;
}

// Thousands of long links hide the tree, and take a browser seconds to paint.
const ink = scene.links.reduce((sum, [a, b]) =>
  sum + Math.hypot(nodes[a].x - nodes[b].x, nodes[a].y - nodes[b].y), 0);
element('links').checked = view.links = ink < 300 && scene.links.length < 30000;
new ResizeObserver(redraw).observe(canvas);
element('links').parentElement.hidden = !scene.links.length;
showStep(replay.start);
showMeasure(scene.measures[0]);
showAll();
)js"
