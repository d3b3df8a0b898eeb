import { splitAtSeparators } from '../../../reliability/structure/graph-notation.ts'
import { quote } from '../../formats/wording.ts'
import {
  isInStructure,
  isUnmatched,
  type WrittenDesign,
  type WrittenText
} from '../written-design.ts'
import type { Finding, Rule } from '../../rule.ts'

/** How far from a fold to look for the ends of its name. */
const REACH = 200
const GRAPH_HINT =
  'Start each chain with "- ", lined up with the others, or write "graph: |". ' +
  'To wrap a long chain, break it after a link.'

export const joinedLines: Rule<WrittenDesign> = {
  code: 'joined-lines',
  about: 'YAML joins two lines, so that the end of one and the start of the next make one name.',
  *check(design) {
    for (const text of design.texts) {
      for (const found of text.section === 'graph' ? foldsInGraph(text) : foldsInName(text)) {
        if (found.name === undefined) yield found
        else if (isInStructure(text) && design.inFull.has(found.name)) continue
        else yield { ...found, refuses: isUnmatched(text, found.name, design) }
      }
    }
  }
}

function foldsInName({ value, place, spelling }: WrittenText): Finding[] {
  const [fold] = spelling?.folds ?? []
  if (fold === undefined) return []
  const hint = value.startsWith(' - ', fold.offset)
    ? 'Line up its "- " with the one above.'
    : 'Start each entry with "- ", or between [ and ] end each line with a comma. ' +
      'If it is one name, write it on one line.'
  const problem = `YAML joins this line to the one before, which makes the one name ${quote(value)}`
  return [{ place: { ...place, line: fold.line }, name: value, problem, hint }]
}

export function foldsInGraph({ value, place, spelling }: WrittenText): Finding[] {
  const folds = spelling?.folds ?? []
  if (folds.length === 0) return []
  const offsets = new Set(folds.map(fold => fold.offset))
  const linksWithOneDash = value.matchAll(/ -(?= )/g).some(dash => !offsets.has(dash.index))
  return folds.flatMap(({ offset, line }): Finding[] => {
    const joins = 'YAML joins this line to the one before'
    const found = { place: { ...place, line }, hint: GRAPH_HINT }
    if (value.startsWith(' - ', offset) && !linksWithOneDash) {
      return [{ ...found, problem: `${joins}, so its "- " is read as a link between the two` }]
    }
    const before = splitAtSeparators(value.slice(Math.max(0, offset - REACH), offset)).at(-1)
    const [after] = splitAtSeparators(value.slice(offset, offset + REACH))
    if (before === '' || after === '') return []
    const name = `${before} ${after}`.replace(/^(["'`])(.*)\1$/, '$2')
    return [{ ...found, name, problem: `${joins}, which makes the one name ${quote(name)}` }]
  })
}
