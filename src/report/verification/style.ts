/** The style sheet of the page. It is paper in any colour scheme, as its figures are. */
export const STYLE = `
:root {
  color-scheme: only light;
  --ink: #1f2933; --faint: #56626f; --rule: #d9dee3; --wash: #f5f7f9; --link: #0a4f86;
  --good: #14693c; --warning: #8f5200; --bad: #b3261e;
  --sans: system-ui, -apple-system, "Segoe UI", Helvetica, Arial, sans-serif;
  --serif: Charter, "Bitstream Charter", Cambria, Georgia, P052, serif;
  --mono: ui-monospace, SFMono-Regular, Menlo, Consolas, "Liberation Mono", monospace;
}
* { box-sizing: border-box; }
html { background: white; color: var(--ink); font: 17px/1.5 var(--serif); -webkit-text-size-adjust: 100%; }
body { max-width: 968px; margin: 0 auto; padding: 3rem 24px 4rem; overflow-wrap: break-word; }
h1, h2, h3 { line-height: 1.2; break-after: avoid; }
h1 { font-size: 2.1rem; margin: 0.3rem 0 1rem; }
h1 .name { display: block; margin-top: 0.4rem; color: var(--faint); font-size: 0.62em; font-weight: 400; }
h2 { font-size: 1.45rem; margin: 3rem 0 1rem; padding-top: 1.2rem; border-top: 2px solid var(--ink); }
.minor { font-size: 1.12rem; margin: 2.2rem 0 0.6rem; padding: 0; border: 0; }
p { margin: 0.7rem 0; }
a { color: var(--link); text-underline-offset: 0.15em; }
math { font-family: "Latin Modern Math", "STIX Two Math", "Cambria Math", math, "DejaVu Math TeX Gyre"; font-size: 0.95em; }
code, pre { font: 0.78rem/1.5 var(--mono); }
pre { margin: 0.7rem 0; padding: 0.7rem 0.9rem; background: var(--wash); border-radius: 4px; white-space: pre-wrap; overflow-wrap: anywhere; }
.command, .hash { user-select: all; }
.whole { white-space: nowrap; }
.hash, .name { overflow-wrap: anywhere; }
.kicker { margin: 0; color: var(--faint); font: 600 0.75rem var(--sans); letter-spacing: 0.08em; text-transform: uppercase; }
.claim { display: flex; flex-wrap: wrap; justify-content: center; align-items: baseline; gap: 0.3rem 1.6rem; margin: 1rem 0; }
.claim math { font-size: 1.1em; }
.note, figcaption { color: var(--faint); font-size: 0.88rem; }

.good { --tone: var(--good); --tint: #eef7f1; }
.warning { --tone: var(--warning); --tint: #fdf6e7; }
.bad { --tone: var(--bad); --tint: #fcefee; }
td.good, td.warning, td.bad { color: var(--tone); }
td.warning, td.bad { font-weight: 700; }
.verdict { margin: 1.2rem 0; padding: 0.8rem 1.1rem; border-left: 4px solid var(--tone); background: var(--tint); break-inside: avoid; }
.verdict > strong { display: block; color: var(--tone); font: 700 1.15rem/1.4 var(--sans); }
.verdict > strong::first-letter { text-transform: uppercase; }
.verdict p { margin: 0.2rem 0 0; }

dl { display: grid; grid-template-columns: repeat(4, minmax(0, 1fr)); gap: 0.8rem 1.5rem; margin: 1.2rem 0; font: 0.85rem/1.35 var(--sans); break-inside: avoid; }
dt { color: var(--faint); font-size: 0.75rem; }
dd { margin: 0.1rem 0 0; overflow-wrap: anywhere; }

figure { margin: 1.6rem 0; break-inside: avoid; }
figure > div { margin-inline: -16px; }
figure svg { display: block; width: 100%; height: auto; }
figcaption { margin-top: 0.3rem; }
figcaption .download { display: block; margin-top: 0.2rem; }
.pair { display: grid; grid-template-columns: 1fr 1fr; align-items: start; }
.narrow { display: none; }

.scroll { overflow-x: auto; }
table { width: 100%; border-collapse: collapse; border-block: 1.5px solid var(--ink); font: 0.8rem/1.35 var(--sans); font-variant-numeric: tabular-nums; }
th, td { padding: 0.4rem 0.6rem; text-align: left; }
thead { border-bottom: 1px solid var(--ink); }
thead th { font-weight: 600; vertical-align: bottom; }
tbody th { font-weight: 400; }
tbody tr { border-top: 1px solid var(--rule); }
tr { break-inside: avoid; }
.number, .steps th, .steps td, .summary :is(th, td):is(:nth-child(4), :nth-child(5)) { text-align: right; }
.number, .steps td, .summary td:not([colspan]) { white-space: nowrap; }
.summary tbody th { width: 30%; min-width: 10rem; }
.steps td { padding-block: 0.2rem; }
.steps th[colspan] { text-align: center; border-bottom: 1px solid var(--rule); }
.identities .group th { padding-block: 0.45rem; background: var(--wash); font-weight: 600; }
.identities .group { break-after: avoid; }
.identities .formula { padding-block: 0.4rem 0.5rem; font-size: 0.82rem; }
.identities .formula > span { display: block; margin-bottom: 0.25rem; color: var(--faint); font-size: 0.75rem; }
.identities td { padding-block: 0.15rem; white-space: nowrap; }
.identities .source { display: block; }
.identities code { color: var(--faint); font-size: 0.7rem; }
.identities :is(td, th) { padding-inline: 0.45rem; }
.identities td { line-height: 20px; }
td.doubles, td.idle { color: var(--faint); }
.strip svg { display: block; }
.strip .within { stroke: #6fae8a; }
.strip .beyond { stroke: var(--tone); }
.strip .limit { stroke: var(--faint); stroke-width: 0.6; stroke-dasharray: 3 2; vector-effect: non-scaling-stroke; }
details { margin: 1.2rem 0; }
summary { margin-bottom: 0.5rem; color: var(--link); font: 600 0.85rem var(--sans); cursor: pointer; break-after: avoid; }
footer { margin-top: 3rem; padding-top: 0.5rem; border-top: 1px solid var(--rule); }

@media screen and (max-width: 940px) {
  .identities, .identities :is(thead, tbody) { display: block; }
  .identities tr { display: flex; flex-wrap: wrap; align-items: center; padding-bottom: 0.3rem; }
  .identities .group { padding: 0; }
  .identities .group th { width: 100%; }
  .identities thead th:first-child { display: none; }
  .identities .formula { width: 100%; overflow-x: auto; }
  .identities :is(td:first-of-type, thead th:nth-child(2)) { flex: 1; }
  .identities .strip { width: 9rem; }
  .identities .number { width: 6rem; }
  .identities .verdict-cell { width: 6.2rem; }
}
@media screen and (max-width: 640px) {
  .strip, .doubles { display: none; }
  .identities :is(td, th) { padding-inline: 0; }
  .identities .number { width: 4.4rem; padding-right: 0.6rem; }
  .identities .verdict-cell { width: 5.6rem; }
  .files thead { display: none; }
  .files tr { display: flex; flex-wrap: wrap; justify-content: space-between; }
  .files td:last-child { width: 100%; padding-top: 0; }
}
@media screen and (max-width: 760px) {
  html { font-size: 16px; }
  body { padding: 1.5rem 16px 2.5rem; }
  h1 { font-size: 1.6rem; }
  dl { grid-template-columns: repeat(2, minmax(0, 1fr)); }
  figure { max-width: 540px; margin-inline: auto; }
  .wide { display: none; }
  .narrow, .pair { display: block; }
}
@page { margin: 18mm 16mm; }
@media print {
  html { font-size: 9.5pt; print-color-adjust: exact; -webkit-print-color-adjust: exact; }
  body { max-width: none; padding: 0; }
  a { color: inherit; text-decoration: none; }
  summary { color: inherit; list-style: none; }
  details::details-content { content-visibility: visible; }
  figure { margin: 1rem 0; }
  figure > div { margin-inline: 0; }
  .scroll { overflow: visible; }
  main > section:not(.run, .overview), footer { break-inside: avoid; }
  .run + .run, .overview + .run { break-before: page; }
  .download, figcaption .download { display: none; }
}
`;
