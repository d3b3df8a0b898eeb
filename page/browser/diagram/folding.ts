/** Which boxes of a block diagram or a fault tree are shown. */
import type { Box } from '../../../views/design-picture.ts'

/** How many of a gate's inputs are shown at first, and added by each click. */
export const INPUTS_AT_ONCE = 12

/** By a gate's index, how many of its inputs are shown. */
export type Opened = ReadonlyMap<number, number>

export interface Shown {
  readonly index: number
  readonly box: Box
  readonly inputs: readonly Shown[]
  /** The inputs that are not shown. */
  readonly hidden: readonly number[]
}

/** Opens gates from the top down, for as long as no more than `mostEnds` boxes are at the ends. */
export function openedAtFirst(boxes: readonly Box[], mostEnds: number): Opened {
  const opened = new Map<number, number>()
  const waiting = [boxes.length - 1]
  let ends = 1
  // The list grows as it is walked.
  for (const index of waiting) {
    const { inputs } = boxes[index]
    const count = inputs.length <= mostEnds - ends + 1 ? inputs.length : INPUTS_AT_ONCE
    const added = Math.min(inputs.length, count + 1) - 1
    if (
      inputs.length === 0 ||
      opened.has(index) ||
      ends + added > mostEnds ||
      opened.size >= mostEnds
    )
      continue
    opened.set(index, count)
    ends += added
    waiting.push(...inputs.slice(0, count))
  }
  return opened
}

/** A gate that is used twice is open only where it comes first. */
export function unfold(boxes: readonly Box[], opened: Opened): Shown {
  const seen = new Set<number>()
  const show = (index: number): Shown => {
    const box = boxes[index]
    const count = seen.has(index) ? 0 : (opened.get(index) ?? 0)
    seen.add(index)
    return {
      index,
      box,
      inputs: box.inputs.slice(0, count).map(show),
      hidden: box.inputs.slice(count)
    }
  }
  return show(boxes.length - 1)
}

export function partsBelow(boxes: readonly Box[], tops: readonly number[]): Box[] {
  const below = new Set(tops)
  for (const index of below) for (const input of boxes[index].inputs) below.add(input)
  return [...below].map(index => boxes[index]).filter(({ gate }) => gate === undefined)
}
