/** What every layout gives. Positions are those of centres, in pixels. */
import type { Box } from '../../../views/design-picture.ts'

export interface Point {
  readonly x: number
  readonly y: number
}

export interface Shape extends Point {
  /** A fold stands for parts that are not shown. A junction is an end of a graph, or a vote. */
  readonly kind: 'part' | 'gate' | 'fold' | 'junction'
  readonly title: string
  readonly subtitle?: string
  /** The part that it is, or those that are folded into it. */
  readonly parts: readonly Box[]
  /** The gate that a click opens or folds. */
  readonly toggles?: number
  readonly isOpen?: boolean
}

export interface Wire {
  readonly path: string
  readonly hasArrow?: boolean
}

export interface Drawing {
  readonly width: number
  readonly height: number
  readonly shapes: readonly Shape[]
  readonly wires: readonly Wire[]
}

export const BOX_HEIGHT = 36
const CHARACTER_WIDTH = 7.2
const PADDING = 20
export const MOST_CHARACTERS = 22

export type Unplaced = Omit<Shape, keyof Point>

export function widthOf({ kind, title, subtitle = '' }: Unplaced): number {
  const characters = Math.min(MOST_CHARACTERS, Math.max(title.length, 0.85 * subtitle.length))
  return Math.max(kind === 'junction' ? BOX_HEIGHT : 64, characters * CHARACTER_WIDTH + PADDING)
}

export const partShape = (box: Box): Unplaced => ({
  kind: 'part',
  title: box.name,
  subtitle: box.type,
  parts: [box]
})
