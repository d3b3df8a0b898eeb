import fc from 'fast-check'
import { expect, test } from 'vitest'
import { drawBlocks } from '../../page/browser/diagram/blocks.ts'
import { BOX_HEIGHT, widthOf } from '../../page/browser/diagram/drawing.ts'
import { openedAtFirst, unfold } from '../../page/browser/diagram/folding.ts'
import { drawTree } from '../../page/browser/diagram/layers.ts'

const { block } = fc.letrec(tie => ({
  block: fc.oneof({ maxDepth: 3 }, fc.constant(undefined), tie('gate'), tie('gate')),
  gate: fc.record({
    gate: fc.constantFrom('series', 'parallel', '2 of 3'),
    inputs: fc.array(tie('block'), { minLength: 1, maxLength: 16, size: 'max' })
  })
}))

function boxesOf(top) {
  const boxes = []
  const add = ({ gate, inputs = [] } = {}) => {
    const below = inputs.map(add)
    return boxes.push({ name: `box ${boxes.length}`, gate, inputs: below }) - 1
  }
  add(top)
  return boxes
}

const overlap = (one, other) =>
  Math.abs(one.x - other.x) < (widthOf(one) + widthOf(other)) / 2 - 1e-6 &&
  Math.abs(one.y - other.y) < BOX_HEIGHT - 1e-6

test.each([drawBlocks, drawTree])('%o shows or folds each part once, with no overlap', draw => {
  const holds = (top, mostEnds) => {
    const boxes = boxesOf(top)
    const { shapes } = draw(unfold(boxes, openedAtFirst(boxes, mostEnds)), boxes)
    const ends = shapes.filter(({ kind, isOpen }) => kind !== 'junction' && !isOpen)
    const names = parts => parts.map(({ name }) => name).sort()
    expect(names(ends.flatMap(({ parts }) => parts))).toEqual(
      names(boxes.filter(({ gate }) => gate === undefined))
    )
    expect(ends.length).toBeLessThanOrEqual(mostEnds)
    expect(shapes.some((one, at) => shapes.slice(0, at).some(other => overlap(one, other)))).toBe(
      false
    )
  }
  fc.assert(fc.property(block, fc.integer({ min: 1, max: 40 }), holds), { seed: 24, numRuns: 40 })
})
