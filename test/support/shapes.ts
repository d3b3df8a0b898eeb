const shape = (counts, timeCount, precision, inHouse = false) => ({
  counts,
  timeCount,
  precision,
  inHouse
})

export const SMALL_SHAPES = {
  pair: shape([[2], [1]], 5, 3),
  trio: shape([[2], [1], [2]], 5, 2),
  single: shape([[3]], 1, 4),
  inHouse: shape([[1, 2], [2]], 7, 3, true)
}

export const LARGE_SHAPES = {
  braking: shape([[4], [1], [1], [4]], 100, 5),
  faulted: shape([[1], [1], [1]], 5, 4),
  wide: shape([[11], [9], [9]], 300, 3)
}

/** The shapes that tests run between nodes. The protocol's tests measure step 8's gap for each. */
export const SHAPES = { ...SMALL_SHAPES, ...LARGE_SHAPES }
