// SPDX-License-Identifier: GPL-2.0-only
R"html(
<main>
<div id="stage">
<canvas id="network" role="img" aria-label="The network and its tree" aria-describedby="summary">
This page needs JavaScript to draw the network.
</canvas>
</div>
<div id="plots" class="over-time"></div>
<aside>
<label>Colour nodes by <select id="measure"></select></label>
<div id="ramp">
<div id="ramp-colours"></div>
<div><span id="least"></span><span id="most"></span></div>
</div>
<ul id="legend"></ul>
<label><input id="links" type="checkbox" checked> Show links</label>
<div><button id="fit">Show all</button> <button id="to-bottleneck">Bottleneck</button></div>
<label>Find a node <input id="find" type="search"></label>
<p id="details" aria-live="polite"></p>
<p class="hint">Scroll to zoom, drag to move, and point at a node for its figures.</p>
</aside>
</main>
<div id="replay">
<button id="play">Play</button>
<input id="round" type="range" min="0" step="1">
<span class="over-time">
<button id="earlier">Previous event</button> <button id="later">Next event</button>
</span>
<div id="readout"><output id="status" for="round"></output><p id="event"></p></div>
</div>
)html"
