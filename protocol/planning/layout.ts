/**
 * Where the cells (row, time) of the table lie. Each manufacturer owns one axis of the rows. Part
 * of an axis is packed into the slots of a ciphertext and the rest is spread across ciphertexts:
 * index = part × packed + position. A block is the ciphertexts of `timesPerBlock` times.
 */
export interface SlotLayout {
  readonly timeCount: number
  readonly timesPerBlock: number
  /** slot = time in block × packedRows + Σ position × stride. */
  readonly packedRows: number
}

export interface Axis {
  readonly size: number
  readonly packed: number
  readonly stride: number
}

/**
 * Slots that always hold zero, so that the designer can tell a damaged ciphertext from a result.
 */
export const SPARE_SLOTS = 2

export const blockCount = (layout: SlotLayout): number =>
  Math.ceil(layout.timeCount / layout.timesPerBlock)

/** How many ciphertexts the axis is spread across. Its owner sums them into one. */
export const partCount = (axis: Axis): number => Math.ceil(axis.size / axis.packed)

/** How many ciphertexts a block has while these axes are still to be summed. */
export const ciphertextsPerBlock = (axes: readonly Axis[]): number =>
  axes.reduce((count, axis) => count * partCount(axis), 1)

/**
 * Whether a whole ciphertext is multiplied by one number, which adds far less noise. The last
 * manufacturer never does that, because it must clear the slots that its masks do not cover.
 */
export const isScalar = (layout: SlotLayout, axis: Axis, last: boolean): boolean =>
  layout.timesPerBlock === 1 && axis.packed === 1 && !last

export function timesOfBlock(layout: SlotLayout, block: number): number[] {
  const first = block * layout.timesPerBlock
  const length = Math.min(layout.timesPerBlock, layout.timeCount - first)
  return Array.from({ length }, (_, offset) => first + offset)
}

/**
 * The axis's index at a packed row of one of its parts. It is past `size` where the last part has
 * room left.
 */
export function indexOnAxis(axis: Axis, part: number, packedRow: number): number {
  return part * axis.packed + (Math.floor(packedRow / axis.stride) % axis.packed)
}

/**
 * The table's row at each packed row of a ciphertext, or −1 where there is none. Within a block the
 * first axis's parts follow one another, so that its owner can sum them as they arrive.
 */
export function rowsOfCiphertext(
  layout: SlotLayout,
  axes: readonly Axis[],
  ciphertext: number
): Int32Array {
  const rows = new Int32Array(layout.packedRows)
  let rest = ciphertext
  for (const axis of axes) {
    const part = rest % partCount(axis)
    rest = Math.floor(rest / partCount(axis))
    for (let packedRow = 0; packedRow < rows.length; packedRow++) {
      const index = indexOnAxis(axis, part, packedRow)
      const isEmpty = rows[packedRow] < 0 || index >= axis.size
      rows[packedRow] = isEmpty ? -1 : rows[packedRow] * axis.size + index
    }
  }
  return rows
}

/** How much of an axis goes into the slots, where `fits` of it would fit. */
function packedLength(size: number, fits: number, splitting: boolean): number {
  if (size <= fits) return size
  if (!splitting) return 1
  const parts = Math.ceil(size / fits)
  return Math.ceil(size / parts)
}

/** Packs the last axes, since the first ones shrink the table soonest when they are spread. */
export function packAxes(
  sizes: readonly number[],
  room: number,
  splitting: boolean
): { axes: Axis[]; packedRows: number } {
  const axes: Axis[] = []
  let packedRows = 1
  for (const size of sizes.toReversed()) {
    const fits = Math.floor(room / packedRows)
    const packed = packedLength(size, fits, splitting)
    axes.unshift({ size, packed, stride: packedRows })
    packedRows *= packed
  }
  return { axes, packedRows }
}
