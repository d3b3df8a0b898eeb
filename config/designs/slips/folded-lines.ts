// Lines that YAML joins into one, so that the end of one and the start of the next make a name.
import { splitAtSeparators } from '../../../reliability/structure/graph-notation.ts'
import { quote } from '../../formats/wording.ts'
import { isLost } from './cut-names.ts'
import type { KnownNames } from './known-names.ts'
import type { Slip } from './slip.ts'
import type { WrittenDesign, WrittenText } from './written-design.ts'

/** How far from a fold to look for the ends of its name. */
const REACH = 200
const GRAPH_HINT =
  'Start each chain with "- ", lined up with the others, or write "graph: |". ' +
  'To wrap a long chain, break it after a link.'

export function* foldedLines({ texts }: WrittenDesign, names: KnownNames): Generator<Slip> {
  for (const text of texts) {
    const slips = text.section === 'graph' ? foldsInGraph(text) : foldsInName(text)
    const isInStructure = text.section === 'graph' || text.section === 'blocks'
    for (const slip of slips) {
      if (slip.name === undefined) yield slip
      else if (isInStructure && names.inFull.has(slip.name)) continue
      else yield { ...slip, isRefused: isLost(text, slip.name, names) }
    }
  }
}

function foldsInName({ value, place, spelling }: WrittenText): Slip[] {
  const [fold] = spelling?.folds ?? []
  if (fold === undefined) return []
  const hint = value.startsWith(' - ', fold.offset)
    ? 'Line up its "- " with the one above.'
    : 'Start each entry with "- ", or between [ and ] end each line with a comma. ' +
      'If it is one name, write it on one line.'
  const problem = `YAML joins this line to the one before, which makes the one name ${quote(value)}`
  return [{ place: { ...place, line: fold.line }, name: value, problem, hint }]
}

export function foldsInGraph({ value, place, spelling }: WrittenText): Slip[] {
  const folds = spelling?.folds ?? []
  if (folds.length === 0) return []
  const offsets = new Set(folds.map(fold => fold.offset))
  const linksWithOneDash = value.matchAll(/ -(?= )/g).some(dash => !offsets.has(dash.index))
  return folds.flatMap(({ offset, line }): Slip[] => {
    const joins = 'YAML joins this line to the one before'
    const slip = { place: { ...place, line }, hint: GRAPH_HINT }
    if (value.startsWith(' - ', offset) && !linksWithOneDash) {
      return [{ ...slip, problem: `${joins}, so its "- " is read as a link between the two` }]
    }
    const before = splitAtSeparators(value.slice(Math.max(0, offset - REACH), offset)).at(-1)
    const [after] = splitAtSeparators(value.slice(offset, offset + REACH))
    if (before === '' || after === '') return []
    const name = `${before} ${after}`.replace(/^(["'`])(.*)\1$/, '$2')
    return [{ ...slip, name, problem: `${joins}, which makes the one name ${quote(name)}` }]
  })
}
