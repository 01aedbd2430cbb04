// SPDX-License-Identifier: GPL-2.0-only
R"css(
* { box-sizing: border-box; }
body { margin: 0; height: 100vh; min-height: 480px; display: flex; flex-direction: column;
       font: 14px/1.4 system-ui, sans-serif; color: #1b1f24; background: #fff; }
header, footer, #replay { padding: 8px 16px; overflow-wrap: anywhere; }
h1 { margin: 0; font-size: 20px; }
p { margin: 2px 0; }
footer, .hint { color: #555; font-size: 13px; }
main { flex: 1; min-height: 0; display: flex; border: solid #d5d9de; border-width: 1px 0; }
#stage { flex: 1; min-width: 0; position: relative; }
#network { position: absolute; width: 100%; height: 100%; cursor: grab; touch-action: none; }
aside { width: 250px; padding: 12px 16px; overflow: auto; overflow-wrap: anywhere;
        border-left: 1px solid #d5d9de; }
aside > * { margin: 0 0 12px; }
aside label { display: block; }
select, input[type=search] { width: 100%; }
button, select, input { font: inherit; }
#legend { padding: 0; list-style: none; }
#legend li { display: flex; align-items: center; gap: 8px; }
#legend canvas { flex: none; width: 26px; height: 22px; }
#ramp div { display: flex; justify-content: space-between; }
#ramp-colours span { flex: 1; height: 12px; }
#details { white-space: pre-line; }
#replay { display: flex; flex-wrap: wrap; align-items: center; gap: 4px 12px; padding-bottom: 0; }
#play { width: 72px; }
#round { flex: 1; min-width: 160px; accent-color: #0072b2; }
#readout { width: 520px; font-size: 13px; font-variant-numeric: tabular-nums; }
[hidden], body:not(.timeline) .over-time, #event:empty { display: none !important; }
#plots { flex: none; width: 330px; overflow: auto; border-left: 1px solid #d5d9de; }
#plots svg { display: block; font-size: 11px; cursor: pointer; }
#plots .title { font-size: 12px; font-weight: 600; }
#plots path { fill: none; stroke: #555; }
#plots .skip { fill: #eceef1; }
#plots .line { stroke: #0072b2; stroke-width: 1.6; }
#plots .second { stroke-dasharray: 4 3; }
#plots .death { stroke: #000; }
#plots .graft { stroke: #009e73; }
#plots .cursor { stroke: #d55e00; }
@media (max-width: 1000px) { #plots { width: 250px; } aside { width: 200px; } }
@media (max-width: 640px) {
  body { height: auto; }
  main { flex: none; flex-direction: column; }
  #stage { flex: none; height: 60vh; }
  aside, #plots { width: auto; border: 0; }
}
)css"
