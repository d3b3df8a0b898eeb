/** Draws a design, folded where it is large, with the parts marked that a diagnostic names. */
import type { VNode } from 'preact'
import { useMemo, useState } from 'preact/hooks'
import { quote } from '../../../config/formats/wording.ts'
import type { Diagnostic } from '../../../reliability/diagnostic.ts'
import type { Picture } from '../../../views/design-picture.ts'
import { Button } from '../controls.tsx'
import { colourOf } from '../screens/screen.tsx'
import { drawBlocks } from './blocks.ts'
import { BOX_HEIGHT, MOST_CHARACTERS, type Shape, widthOf } from './drawing.ts'
import { INPUTS_AT_ONCE, type Opened, openedAtFirst, unfold } from './folding.ts'
import { drawGraph, drawTree } from './layers.ts'

/** About what a laptop's screen holds. */
const MOST_AT_FIRST = { 'fault tree': 13, 'block diagram': 24, graph: 40 }
const MARGIN = 14
const PANEL_HEIGHT = 500
const ZOOM_STEP = 1.25
/** Below this, text cannot be read, so the picture scrolls instead. */
const LEAST_FIT = 0.75
const HELP = {
  'fault tree': 'The top event is on the left. Click a gate to open or fold it.',
  'block diagram': 'The system works while a path of working blocks joins the two ends.',
  graph: 'The system works while working parts join s to t. A link with no arrow goes both ways.'
}

const short = (text: string): string =>
  text.length > MOST_CHARACTERS ? `${text.slice(0, MOST_CHARACTERS - 1)}…` : text

function Drawn({
  shape,
  marks,
  onToggle
}: {
  shape: Shape
  marks: number[]
  onToggle: () => void
}): VNode {
  const { kind, title, subtitle, parts, x, y, toggles, isOpen = false } = shape
  const [half, top] = [widthOf(shape) / 2, -BOX_HEIGHT / 2]
  const makers = kind === 'fold' ? [...new Set(parts.map(({ maker }) => maker))] : []
  const stripe = (2 * half - 8) / makers.length
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key !== 'Enter' && event.key !== ' ') return
    event.preventDefault()
    onToggle()
  }
  const asButton = toggles !== undefined && {
    role: 'button' as const,
    tabindex: 0,
    'aria-expanded': isOpen,
    onClick: onToggle,
    onKeyDown
  }
  return (
    <g
      class={`${kind} ${kind === 'part' ? colourOf(parts[0].maker) : ''}`}
      transform={`translate(${x} ${y})`}
      {...asButton}
    >
      <title>{[title, subtitle].filter(Boolean).join(': ')}</title>
      <rect
        x={-half}
        y={top}
        width={2 * half}
        height={BOX_HEIGHT}
        rx={kind === 'junction' ? BOX_HEIGHT / 2 : 5}
      />
      {makers.map((maker, at) => (
        <rect
          class={`stripe ${colourOf(maker)}`}
          x={4 - half + at * stripe}
          y={-top - 4}
          width={stripe}
          height={3}
        />
      ))}
      <text y={subtitle ? -3 : 4}>{short(title)}</text>
      {subtitle && (
        <text class="subtitle" y={10}>
          {short(subtitle)}
        </text>
      )}
      {marks.length > 0 && (
        <g class="mark" transform={`translate(${half} ${top + 2})`}>
          <circle r={9} />
          <text y={4}>{marks.length === 1 ? marks[0] : '!'}</text>
        </g>
      )}
    </g>
  )
}

export function Diagram({
  picture,
  diagnostics
}: {
  picture: Picture
  diagnostics: readonly Diagnostic[]
}): VNode {
  const { kind, boxes } = picture
  const [changed, setOpened] = useState<Opened>()
  const [mostOfGraph, setMostOfGraph] = useState(MOST_AT_FIRST.graph)
  const [zoom, setZoom] = useState<number>()
  const opened = useMemo(
    () => changed ?? openedAtFirst(boxes, MOST_AT_FIRST[kind]),
    [picture, changed]
  )
  const drawing = useMemo(() => {
    if (picture.kind === 'graph') return drawGraph(picture, mostOfGraph)
    return (kind === 'fault tree' ? drawTree : drawBlocks)(unfold(boxes, opened), boxes)
  }, [picture, opened, mostOfGraph])
  const marked = useMemo(
    () =>
      drawing.shapes.map(({ parts }) =>
        diagnostics.flatMap(({ message }, at) =>
          parts.some(({ name }) => message.includes(quote(name))) ? at + 1 : []
        )
      ),
    [drawing, diagnostics.length, diagnostics[0]]
  )
  const toggle = ({ toggles = 0, isOpen }: Shape): void => {
    if (kind === 'graph') setMostOfGraph(2 * mostOfGraph)
    else
      setOpened(
        new Map(opened).set(toggles, isOpen ? 0 : (opened.get(toggles) ?? 0) + INPUTS_AT_ONCE)
      )
  }
  const reset = (): void => {
    setOpened(undefined)
    setMostOfGraph(MOST_AT_FIRST.graph)
    setZoom(undefined)
  }
  const [width, height] = [drawing.width, drawing.height].map(length => length + 2 * MARGIN)
  const largestFit = Math.max(LEAST_FIT, Math.min(ZOOM_STEP, PANEL_HEIGHT / height))
  const size =
    zoom === undefined
      ? { minWidth: `${LEAST_FIT * width}px`, maxWidth: `${largestFit * width}px` }
      : { width: `${zoom * width}px` }
  return (
    <>
      <div class="diagram" role="region" aria-label={`The ${kind}`} tabIndex={0}>
        <svg viewBox={`${-MARGIN} ${-MARGIN} ${width} ${height}`} style={size}>
          <marker
            id="arrow"
            viewBox="0 0 8 8"
            refX="8"
            refY="4"
            markerWidth="6"
            markerHeight="6"
            orient="auto"
          >
            <path d="M0 0L8 4L0 8z" />
          </marker>
          {drawing.wires.map(({ path, hasArrow }) => (
            <path class={hasArrow ? 'wire arrow' : 'wire'} d={path} />
          ))}
          {drawing.shapes.map((shape, at) => (
            <Drawn shape={shape} marks={marked[at]} onToggle={() => toggle(shape)} />
          ))}
        </svg>
      </div>
      <div class="row spread">
        <p class="help">
          {HELP[kind]}
          {drawing.shapes.some(shape => shape.kind === 'fold') && ' A dashed box has more inside.'}
        </p>
        <div class="row">
          <Button label="Zoom out" onClick={() => setZoom((zoom ?? LEAST_FIT) / ZOOM_STEP)}>
            −
          </Button>
          <Button label="Zoom in" onClick={() => setZoom((zoom ?? 1) * ZOOM_STEP)}>
            +
          </Button>
          <Button onClick={reset}>Reset</Button>
        </div>
      </div>
    </>
  )
}
