import { html } from '../markup.ts'
import { MARGIN_STYLE } from './plot.ts'

export const STYLE = html`<style>
  :root {
    --ink: #1b2430;
    --soft: #55606e;
    --rule: #d9dee5;
    --result: #1c64b4;
    --plain: #f08a24;
    --floor: #f6dfdc;
    --bound: #12805c;
    --extrapolated: #fdf0cf;
    --unsupported: #e6e8ec;
  }
  * {
    box-sizing: border-box;
    print-color-adjust: exact;
  }
  body {
    margin: 0 auto;
    padding: 1.5rem 1rem;
    max-width: 70rem;
    font:
      15px/1.45 system-ui,
      sans-serif;
    color: var(--ink);
    background: #fff;
    overflow-wrap: anywhere;
  }
  h1 {
    margin: 0;
    font-size: 1.7rem;
  }
  h2 {
    margin: 1.5rem 0 0.6rem;
    font-size: 1.05rem;
    break-after: avoid;
  }
  header p {
    margin: 0.2rem 0;
    color: var(--soft);
  }
  header {
    margin-bottom: 1rem;
  }
  .stamp span {
    display: inline-block;
    margin-right: 1rem;
  }
  code {
    font-size: 0.9em;
  }
  .measures {
    display: grid;
    grid-template-columns: repeat(4, minmax(0, 1fr));
    gap: 0.7rem;
    margin: 0;
  }
  .measures div {
    padding: 0.6rem 0.8rem;
    border: 1px solid var(--rule);
    border-radius: 6px;
  }
  .measures .mission {
    grid-column: 1 / -1;
    display: flex;
    flex-wrap: wrap;
    align-items: baseline;
    gap: 0 1rem;
  }
  .mission dt {
    width: 100%;
  }
  dt,
  dd {
    margin: 0;
    font-size: 0.85rem;
    color: var(--soft);
  }
  dd.value {
    font-size: 1.3rem;
    font-weight: 600;
    color: var(--ink);
  }
  dd.bound {
    color: var(--ink);
  }
  dd.flag {
    width: fit-content;
    padding: 0 0.3rem;
    color: var(--ink);
    background: var(--extrapolated);
  }
  .warning {
    margin: 0 0 0.8rem;
    padding: 0.6rem 0.8rem;
    border-left: 4px solid #b9770e;
    background: #fdf5e6;
  }
  .pair {
    display: grid;
    grid-template-columns: repeat(2, minmax(0, 1fr));
    gap: 0 2rem;
  }
  .beside {
    display: flex;
    flex-wrap: wrap;
    gap: 0 2rem;
  }
  .beside section {
    flex: 1 1 18rem;
  }
  figure {
    margin: 0;
  }
  .plot {
    height: 280px;
    margin: 1rem 1.5rem 24px 0;
    font-size: 12px;
  }
  .plot > svg {
    display: block;
    width: 100%;
    height: 100%;
  }
  svg {
    overflow: visible;
  }
  svg.clipped {
    overflow: hidden;
  }
  line {
    stroke: var(--rule);
  }
  text {
    fill: var(--soft);
  }
  circle {
    fill: var(--result);
  }
  circle.data {
    fill: none;
    stroke: var(--ink);
  }
  line.suspension {
    stroke: var(--soft);
  }
  polyline {
    fill: none;
    vector-effect: non-scaling-stroke;
    stroke-linejoin: round;
  }
  polyline.result {
    stroke: var(--result);
    stroke-width: 3.5;
  }
  polyline.plain {
    stroke: var(--plain);
    stroke-width: 2;
    stroke-dasharray: 5 5;
  }
  polyline.bound {
    stroke: var(--bound);
    stroke-width: 1.5;
  }
  line.mission {
    stroke: var(--ink);
    stroke-dasharray: 2 3;
  }
  rect.extrapolated {
    fill: var(--extrapolated);
  }
  rect.unsupported {
    fill: var(--unsupported);
  }
  rect.floor {
    fill: var(--floor);
    stroke: #d9a39c;
  }
  .axis,
  figcaption {
    margin: 0;
    text-align: center;
    font-size: 0.85rem;
    color: var(--soft);
  }
  figcaption span {
    display: inline-block;
    margin: 0.3rem 0.4rem 0;
  }
  figcaption span::before {
    content: '';
    display: inline-block;
    width: 1.5rem;
    margin-right: 0.35rem;
    vertical-align: middle;
  }
  span.result::before {
    border-top: 3px solid var(--result);
  }
  span.plain::before {
    border-top: 2px dashed var(--plain);
  }
  span.bound::before {
    border-top: 2px solid var(--bound);
  }
  span.mission::before {
    border-top: 1px dashed var(--ink);
  }
  span.extrapolated::before {
    height: 0.7rem;
    background: var(--extrapolated);
  }
  span.unsupported::before {
    height: 0.7rem;
    background: var(--unsupported);
  }
  span.floor::before {
    height: 0.7rem;
    background: var(--floor);
    border: 1px solid #d9a39c;
  }
  table {
    width: 100%;
    border-collapse: collapse;
    font-size: 0.9rem;
    font-variant-numeric: tabular-nums;
  }
  th,
  td {
    padding: 0.3rem 0.6rem 0.3rem 0;
    border-bottom: 1px solid var(--rule);
    text-align: left;
    vertical-align: top;
  }
  th {
    min-width: 3.6em;
    color: var(--soft);
    font-weight: 600;
  }
  .values :is(th, td) {
    overflow-wrap: normal;
  }
  .values th:first-child {
    min-width: 5.5em;
    overflow-wrap: anywhere;
  }
  td:first-child {
    min-width: 7.5em;
  }
  .values td:first-child {
    min-width: 0;
    white-space: nowrap;
  }
  table + table {
    margin-top: 1rem;
  }
  .facts td:first-child {
    width: 11em;
    color: var(--soft);
  }
  .methods th,
  .hops th {
    white-space: nowrap;
  }
  .hops :is(th, td):nth-child(n + 3) {
    text-align: right;
    white-space: nowrap;
  }
  ul {
    margin: 0;
    padding-left: 1.1rem;
  }
  li {
    margin-bottom: 0.4rem;
  }
  .note {
    margin: 0.4rem 0 0;
    font-size: 0.85rem;
    color: var(--soft);
  }
  figure,
  section,
  tr,
  li,
  .warning,
  .measures {
    break-inside: avoid;
  }
  @media screen and (max-width: 46rem) {
    .pair {
      grid-template-columns: minmax(0, 1fr);
    }
    .measures {
      grid-template-columns: repeat(2, minmax(0, 1fr));
    }
    table {
      font-size: 0.75rem;
    }
    .values {
      overflow-x: auto;
    }
    .values :is(th, td) {
      padding-right: 0.3rem;
    }
    .methods thead {
      display: none;
    }
    .methods tr {
      display: flex;
      flex-wrap: wrap;
      padding: 0.3rem 0;
      border-bottom: 1px solid var(--rule);
    }
    .methods td:first-child {
      min-width: 0;
      font-weight: 600;
    }
    .methods td {
      padding-block: 0;
      border: 0;
    }
    .plot {
      height: 230px;
    }
    h1 {
      font-size: 1.4rem;
    }
    dd.value {
      font-size: 1.1rem;
    }
  }
  ${MARGIN_STYLE} @page {
    margin: 15mm;
  }
  @media print {
    html {
      font-size: 10pt;
    }
    body {
      padding: 0;
      font-size: 10pt;
    }
    .plot {
      height: 55mm;
    }
  }
</style>`
