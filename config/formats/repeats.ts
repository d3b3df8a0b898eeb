/** The first item whose key an earlier item has, with that earlier item. */
export function firstRepeat<Item>(
  items: Iterable<Item>,
  keyOf: (item: Item) => unknown = item => item
): { earlier: Item; later: Item } | undefined {
  const seen = new Map<unknown, Item>()
  for (const later of items) {
    const earlier = seen.get(keyOf(later))
    if (earlier !== undefined) return { earlier, later }
    seen.set(keyOf(later), later)
  }
  return undefined
}

/** Gives each text a number, and the same text the same number. */
export function numbering(): (text: string) => number {
  const numbers = new Map<string, number>()
  return text => {
    const number = numbers.get(text) ?? numbers.size
    numbers.set(text, number)
    return number
  }
}
