/** Graphs and fault trees, in layers from left to right. Dagre finds the places. */
import { graphlib, layout } from '@dagrejs/dagre'
import { plural } from '../../../config/formats/wording.ts'
import type { Box, Picture } from '../../../views/design-picture.ts'
import {
  BOX_HEIGHT,
  type Drawing,
  partShape,
  type Point,
  type Shape,
  type Unplaced,
  widthOf
} from './drawing.ts'
import { partsBelow, type Shown } from './folding.ts'

const GAP = 36
/** Dagre takes seconds over a denser graph, and nobody could follow it. */
const LINKS_PER_BOX = 4

type Pair = readonly [from: number, to: number]

function place(
  unplaced: readonly Unplaced[],
  pairs: readonly Pair[],
  keepsOrder: boolean
): Omit<Drawing, 'wires'> & { routes: Point[][] } {
  const graph = new graphlib.Graph().setGraph({
    rankdir: 'LR',
    nodesep: keepsOrder ? 6 : 22,
    edgesep: 6,
    ranksep: GAP
  })
  unplaced.forEach((shape, at) =>
    graph.setNode(`n${at}`, { width: widthOf(shape), height: BOX_HEIGHT })
  )
  for (const [from, to] of pairs) graph.setEdge(`n${from}`, `n${to}`, {})
  layout(graph, { disableOptimalOrderHeuristic: keepsOrder })
  const shapes = unplaced.map((shape, at) => {
    const { x, y } = graph.node(`n${at}`) as Point
    return { ...shape, x, y }
  })
  const routes = pairs.map(
    ([from, to]) => (graph.edge(`n${from}`, `n${to}`) as { points: Point[] }).points
  )
  const { width, height } = graph.graph() as Drawing
  return { width, height, shapes, routes }
}

const side = (shape: Shape, way: number): Point => ({
  x: shape.x + (way * widthOf(shape)) / 2,
  y: shape.y
})

export function drawTree(top: Shown, boxes: readonly Box[]): Drawing {
  const unplaced: Unplaced[] = []
  const pairs: Pair[] = []
  const add = ({ index, box, inputs, hidden }: Shown): number => {
    const { name, gate } = box
    if (gate === undefined) return unplaced.push(partShape(box)) - 1
    const parts = partsBelow(boxes, hidden)
    const isFolded = inputs.length === 0 && hidden.length > 0
    const subtitle = isFolded ? `${gate}, ${plural(parts.length, 'event')}` : gate
    const toggles = box.inputs.length > 0 ? index : undefined
    const own = unplaced.length
    unplaced.push({
      kind: isFolded ? 'fold' : 'gate',
      title: name || gate,
      subtitle: name || isFolded ? subtitle : undefined,
      parts: isFolded ? parts : [],
      toggles,
      isOpen: !isFolded
    })
    for (const input of inputs) pairs.push([own, add(input)])
    if (!isFolded && hidden.length > 0)
      pairs.push([
        own,
        unplaced.push({ kind: 'fold', title: `${hidden.length} more`, parts, toggles }) - 1
      ])
    return own
  }
  add(top)
  const { shapes, routes, ...size } = place(unplaced, pairs, true)
  const wires = pairs.map(([from, to], at) => {
    const [start, end] = [side(shapes[from], 1), side(shapes[to], -1)]
    return { path: `M${start.x} ${start.y}H${routes[at][1].x}V${end.y}H${end.x}` }
  })
  return { ...size, shapes, wires }
}

function curveThrough(points: readonly Point[]): string {
  const bends = points.slice(1).map(({ x, y }, at) => {
    const middle = (points[at].x + x) / 2
    return `C${middle} ${points[at].y} ${middle} ${y} ${x} ${y}`
  })
  return `M${points[0].x} ${points[0].y}${bends.join('')}`
}

/** The parts that are furthest from s are folded into one box. */
export function drawGraph(
  { boxes, links, omitted }: Extract<Picture, { kind: 'graph' }>,
  most: number
): Drawing {
  const farEnds = links.map(({ from, to }) => Math.max(from, to)).sort((one, other) => one - other)
  const count = Math.max(3, Math.min(boxes.length, most, farEnds.at(LINKS_PER_BOX * most) ?? most))
  const ends = boxes
    .slice(0, 2)
    .map(({ name }): Unplaced => ({ kind: 'junction', title: name, parts: [] }))
  const unplaced = [...ends, ...boxes.slice(2, count).map(partShape)]
  const parts = boxes.slice(count)
  const subtitle = parts.length > 0 ? undefined : 'too many to draw'
  if (parts.length + omitted > 0)
    unplaced.push({
      kind: 'fold',
      title: `${parts.length + omitted} more`,
      subtitle,
      parts,
      toggles: parts.length > 0 ? count : undefined
    })
  const folded = links.map(link => ({
    ...link,
    from: Math.min(link.from, count),
    to: Math.min(link.to, count)
  }))
  const drawn = [...new Map(folded.map(link => [`${link.from} ${link.to}`, link])).values()].filter(
    ({ from, to }) => from !== to
  )
  const { shapes, routes, ...size } = place(
    unplaced,
    drawn.map(({ from, to }) => [from, to]),
    false
  )
  const wires = drawn.map(({ from, to, isTwoWay }, at) => {
    const way = Math.sign(shapes[to].x - shapes[from].x)
    // Dagre's every second point is in a gap between layers, where a curve needs none.
    const between = routes[at].slice(1, -1).filter((_, step) => step % 2 === 1)
    const level = between.flatMap(({ x, y }) => [
      { x: x - way * GAP, y },
      { x: x + way * GAP, y }
    ])
    return {
      path: curveThrough([side(shapes[from], way), ...level, side(shapes[to], -way)]),
      hasArrow: !isTwoWay
    }
  })
  return { ...size, shapes, wires }
}
