// SPDX-License-Identifier: GPL-2.0-only
R"js(
// The slider's steps are thousandths of a lifetime run. Each sets the scene to its state then.
const {batteries, samples, trees, deaths, entries, skips, skipped} = scene.timeline;
const CHANGES = ['start of the stream', 'rebuild', 'graft', 'prune', 'refresh',
                 'membership change'];
const CAUSES = ['the death of', 'a broken arc to', 'the join of', 'the leave of'];
const STEPS = 1000;
const end = samples.at(-1).time;
const source = nodes.find((node) => node.role === SOURCE);
const isMoving = samples.some(({places}) => places.some((x, i) => x !== samples[0].places[i]));
// Floods and meshes have no tree, so none of their members is off it.
const hasTree = trees.some(({arcs}) => arcs.length);

trees.forEach((tree, index) => tree.members ??= trees[index - 1].members);
for (const death of deaths) nodes[death.node].death = death;
for (const entry of entries) nodes[entry.node].entry = entry;

const [TIME_UNIT, SECONDS] = [['years', 365.25 * 86400], ['days', 86400], ['hours', 3600]]
  .find(([, seconds]) => end >= 3 * seconds) ?? ['s', 1];
const formatTime = (seconds) => `${rounded(seconds / SECONDS)} ${TIME_UNIT}`;
const countOf = (count, noun) =>
  `${count} ${noun}${count === 1 ? '' : noun.endsWith('sh') ? 'es' : 's'}`;
const lastUntil = (list, time) => Math.max(0, list.findLastIndex((each) => each.time <= time));
const countLiving = (time) => nodes.length - deaths.filter((death) => death.time <= time).length;

function describeTree({change, cause, counts}) {
  const others = counts.reduce((a, b) => a + b) - 1;
  return CHANGES[change] + (cause ? ` for ${CAUSES[cause[0]]} node ${nodes[cause[1]].name}` : '') +
    (others ? `, after ${countOf(others, 'other change')} not shown` : '');
}
const describeDeath = ({isEmpty}) => isEmpty ? 'died with an empty battery' : 'failed or left';

// At one instant a death comes before the tree that answers it.
const events = [
  ...deaths.map((death) => ({time: death.time, kind: 'death',
                             text: `node ${nodes[death.node].name} ${describeDeath(death)}`})),
  ...entries.filter(({time}) => time <= end)
    .map(({time, node}) => ({time, kind: 'entry', text: `node ${nodes[node].name} entered`})),
  ...trees.map((tree) => ({time: tree.time, kind: CHANGES[tree.change], text: describeTree(tree)})),
].sort((a, b) => a.time - b.time);

const joules = {label: 'Battery left (J)', least: 0,
                most: batteries.reduce((a, b) => Math.max(a, b))};
const percent = {label: 'Battery left (%)', least: 0, most: 100};
scene.measures.unshift(joules, percent);

function setMeasure(measure, values) {
  const level = (value) => Math.floor(value / measure.most * scene.ramp.length) || 0;
  measure.values = values;
  measure.levels = values.map((value) => Math.min(scene.ramp.length - 1, level(value)));
}

// Between two samples nodes move and drain evenly, but a dead one drains no more.
function setNodes(time) {
  const index = lastUntil(samples, time);
  const [before, after = before] = samples.slice(index, index + 2);
  const mix = (list, i, until) => before[list][i] + (after[list][i] - before[list][i]) *
    (time >= until ? 1 : (time - before.time) / (until - before.time));
  const left = nodes.map((node, i) => {
    node.isDead = node.death?.time <= time;
    node.isAbsent = time < node.entry?.time;
    if (isMoving) [node.x, node.y] = [2 * i, 2 * i + 1].map((k) => mix('places', k, after.time));
    const drainsUntil = Math.min(after.time, node.death?.time ?? Infinity);
    return node.isDead && node.death.isEmpty ? 0 : mix('left', i, drainsUntil);
  });
  setMeasure(joules, left);
  setMeasure(percent,
             left.map((each, i) => batteries[i] && Math.min(100, 100 * each / batteries[i])));
}

// Parents come first in a tree, so one pass finds what still hangs on the source.
function setTree(time) {
  const index = lastUntil(trees, time);
  const tree = trees[index];
  for (const node of nodes) Object.assign(node, {role: OTHER, parent: null, round: -1});
  for (const member of tree.members) {
    nodes[member].role = hasTree && !nodes[member].isDead ? UNREACHED : DESTINATION;
  }
  Object.assign(source, {role: SOURCE, round: source.isDead ? -1 : 0});
  for (const [tail, head, weight] of tree.arcs) {
    const node = Object.assign(nodes[head], {parent: nodes[tail], weight});
    if (hasJoined(node.parent) && !node.isDead) {
      Object.assign(node, {round: 0, role: node.role === OTHER ? RELAY : DESTINATION});
    }
  }
  const earlier = new Map(trees[index - 1]?.arcs.map(([tail, head]) => [head, tail]));
  const isGrafted = ([tail, head]) => earlier.get(head) !== tail && hasJoined(nodes[head]);
  Object.assign(scene, {tree: tree.arcs, bottleneck: tree.bottleneck});
  view.grafted = CHANGES[tree.change] === 'graft' ? tree.arcs.filter(isGrafted) : [];
  view.broken = tree.arcs.filter(([, head]) => !hasJoined(nodes[head]));
  view.showsCut = index === 0 && !isMoving && !view.broken.length;
}

function showTime(time) {
  view.time = time;
  setNodes(time);
  setTree(time);
  const index = lastUntil(events, time);
  const [latest, gap] = [events[index], events[index].time - events[index - 1]?.time];
  element('status').textContent =
    `${formatTime(time)} of ${formatTime(end)}: ` +
    `${countLiving(time)} of ${nodes.length} nodes live` +
    (scene.bottleneck ? `, bottleneck ${rounded(scene.bottleneck[2])}${scene.unit}` : '');
  element('event').textContent = `At ${formatTime(latest.time)}` +
    (SECONDS > 1 && gap < 60 ? `, ${rounded(gap)} s after the event before` : '') +
    `: ${latest.text}`;
  element('earlier').disabled = time <= 0;
  element('later').disabled = time >= end;
  for (const cursor of document.querySelectorAll('.cursor')) {
    cursor.setAttribute('transform', `translate(${plotX(time)})`);
  }
}

// Events lie between the slider's steps, and a graft may follow a death within one of them.
function seek(time) {
  pause();
  slider.value = end && Math.round(STEPS * time / end);
  showTime(time);
  refresh();
}
element('earlier').onclick = () => seek(events.findLast(({time}) => time < view.time)?.time ?? 0);
element('later').onclick = () => seek(events.find(({time}) => time > view.time)?.time ?? end);

const totals = CHANGES.map((_, kind) => trees.reduce((sum, {counts}) => sum + counts[kind], 0));
element('summary').append(` In ${formatTime(end)}: ` + [
  countOf(deaths.length, 'death'),
  ...CHANGES.map((name, kind) => kind && totals[kind] && countOf(totals[kind], name)),
].filter(Boolean).join(', ') + '.');
for (const note of [
  `Time counts from the first tree. Batteries${isMoving ? ' and positions' : ''} were sampled ` +
    `${countOf(samples.length, 'time')}, and are interpolated in between.`,
  totals.reduce((a, b) => a + b) > trees.length &&
    `Of ${totals.reduce((a, b) => a + b)} trees, ${trees.length} are shown, spread over the run.`,
  skipped > 0 && `${formatTime(skipped)} were fast-forwarded, and are grey in the plots. ` +
    'Their drain and their delivery are those of the short windows that were simulated.',
].filter(Boolean)) element('notes').appendChild(document.createElement('p')).append(note);

// The links and the cut are those of the first tree, which moving nodes leave behind.
if (isMoving) Object.assign(scene, {links: [], crossing: [], shadedSide: ''});
scene.rounds = view.round = 0;
document.body.classList.add('timeline');

const replay = {
  name: 'Time',
  steps: end > 0 ? STEPS : 0,
  start: 0,
  stride: 2,
  milliseconds: 40,
  show: (step) => showTime(step === STEPS ? end : end * step / STEPS),
  describe: (node) => [
    node.isAbsent && `It enters at ${formatTime(node.entry.time)}`,
    node.isDead && `At ${formatTime(node.death.time)} it ${describeDeath(node.death)}`,
  ],
  hasTree,
  roles: scene.roles,
  legend: [
    totals[CHANGES.indexOf('graft')] && ['Arc of the latest graft', 'line', 12, GRAFT_PEN],
    deaths.length && hasTree && ['Arc cut off by a death', 'line', 12, BROKEN_PEN],
  ].filter(Boolean),
};
)js"
