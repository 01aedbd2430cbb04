// SPDX-License-Identifier: GPL-2.0-only
R"js(
// The slider's steps are the rounds of the construction.
const replay = {
  name: 'Round',
  steps: scene.rounds,
  start: scene.rounds,
  stride: Math.ceil(scene.rounds / 100),
  milliseconds: Math.min(700, Math.max(100, 8000 / scene.rounds)),

  show(round) {
    view.round = round;
    view.showsCut = round === scene.rounds;
    const threshold = scene.thresholds[round - 1];
    element('status').textContent = `Round ${round} of ${scene.rounds}` +
      (threshold === undefined ? '' : `, threshold ${rounded(threshold)}${scene.unit}`) +
      `: ${nodes.filter(hasJoined).length} of ${nodes.length} nodes joined`;
  },

  describe: (node) => [
    node.round > 0 && `Joined in round ${node.round}${node.parent ? '' : ', then pruned'}`,
    node.isDead && 'Dead',
  ],

  hasTree: Boolean(scene.bottleneck),
  roles: scene.roles.filter((role) => nodes.some((node) => node.role === role)),
  legend: [],
};
)js"
