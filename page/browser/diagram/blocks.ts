/** A block diagram as engineers draw it: series side by side, and parallel between two rails. */
import { plural } from '../../../config/formats/wording.ts'
import type { Box } from '../../../views/design-picture.ts'
import {
  BOX_HEIGHT,
  type Drawing,
  partShape,
  type Shape,
  type Unplaced,
  widthOf,
  type Wire
} from './drawing.ts'
import { partsBelow, type Shown } from './folding.ts'

const GAP = 16

interface Canvas {
  readonly shapes: Shape[]
  readonly wires: Wire[]
}

/** It is entered and left at half its height, which is where `y` is. */
interface Block {
  readonly width: number
  readonly height: number
  readonly draw: (left: number, y: number, canvas: Canvas) => void
}

function single(shape: Unplaced): Block {
  const width = widthOf(shape)
  return {
    width,
    height: BOX_HEIGHT,
    draw: (left, y, { shapes }) => shapes.push({ ...shape, x: left + width / 2, y })
  }
}

function inSeries(blocks: readonly Block[]): Block {
  return {
    width: blocks.reduce((sum, { width }) => sum + width + GAP, -GAP),
    height: Math.max(...blocks.map(({ height }) => height)),
    draw: (left, y, canvas) => {
      let x = left
      for (const block of blocks) {
        if (x > left) canvas.wires.push({ path: `M${x - GAP} ${y}h${GAP}` })
        block.draw(x, y, canvas)
        x += block.width + GAP
      }
    }
  }
}

function inParallel(blocks: readonly Block[]): Block {
  const width = Math.max(...blocks.map(block => block.width)) + 2 * GAP
  const height = blocks.reduce((sum, block) => sum + block.height + GAP / 2, -GAP / 2)
  const draw: Block['draw'] = (left, y, canvas) => {
    let top = y - height / 2
    for (const block of blocks) {
      const [middle, lead] = [top + block.height / 2, (width - block.width) / 2]
      canvas.wires.push({ path: `M${left} ${y}V${middle}h${lead}m${block.width} 0h${lead}V${y}` })
      block.draw(left + lead, middle, canvas)
      top += block.height + GAP / 2
    }
  }
  return { width, height, draw }
}

function blockOf({ index, box, inputs, hidden }: Shown, boxes: readonly Box[]): Block {
  const { gate } = box
  if (gate === undefined) return single(partShape(box))
  const parts = partsBelow(boxes, hidden)
  const title = inputs.length === 0 ? plural(parts.length, 'part') : `${parts.length} more`
  const fold = single({ kind: 'fold', title, subtitle: gate, parts, toggles: index })
  if (inputs.length === 0) return fold
  const blocks = inputs.map(input => blockOf(input, boxes))
  if (hidden.length > 0) blocks.push(fold)
  if (gate === 'series') return inSeries(blocks)
  if (gate === 'parallel') return inParallel(blocks)
  return inSeries([inParallel(blocks), single({ kind: 'junction', title: gate, parts: [] })])
}

export function drawBlocks(top: Shown, boxes: readonly Box[]): Drawing {
  const end = (title: string): Block => single({ kind: 'junction', title, parts: [] })
  const { width, height, draw } = inSeries([end('in'), blockOf(top, boxes), end('out')])
  const canvas: Canvas = { shapes: [], wires: [] }
  draw(0, height / 2, canvas)
  return { width, height, ...canvas }
}
