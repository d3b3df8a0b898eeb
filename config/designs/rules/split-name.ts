import type { Place } from '../../../reliability/input-error.ts'
import { parseChains } from '../../../reliability/structure/graph-notation.ts'
import { SOURCE, TARGET } from '../../../reliability/structure/network.ts'
import { quote } from '../../formats/wording.ts'
import { hasType, type WrittenDesign } from '../written-design.ts'
import type { Rule } from '../../rule.ts'

interface Neighbours {
  readonly left: string
  readonly separator: ':' | ',' | '-'
  readonly right: string
  readonly place: Place
}

const SEPARATOR_NAMES = { ':': 'colon', ',': 'comma', '-': 'dash between spaces' }
const NUMBER = /^\d+$/
const HINT =
  'If it is one name, put quotes around it. If it is a count or a numbering, ' +
  'write each name out. If it is meant as written, name both in full in "types".'

export const splitName: Rule<WrittenDesign> = {
  code: 'split-name',
  about: 'A comma, colon or dash makes two components of what looks like one name.',
  *check(design) {
    const { kind, used, inFull } = design
    const pairs = kind === 'graph' ? neighboursInGraph(design) : neighboursInBlocks(design)
    for (const { left, separator, right, place } of pairs) {
      if (!used.has(left) || !used.has(right)) continue
      if (inFull.has(left) && inFull.has(right)) continue
      const spellings = [separator, `${separator} `, ` ${separator} `].map(
        gap => left + gap + right
      )
      const listed = spellings.find(whole => inFull.has(whole) && !used.has(whole))
      const isLooseNumber = NUMBER.test(right) && !NUMBER.test(left) && !inFull.has(right)
      if (listed === undefined && !isLooseNumber) continue
      const whole = listed ?? spellings[separator === '-' ? 2 : 0]
      const problem =
        `the ${SEPARATOR_NAMES[separator]} in ${quote(whole)} makes two components, ` +
        `${quote(left)} and ${quote(right)}`
      const refuses = !hasType(left, design) || !hasType(right, design)
      yield { place, name: right, problem, hint: HINT, refuses }
    }
  }
}

function* neighboursInBlocks({ lists }: WrittenDesign): Generator<Neighbours> {
  for (const { entries } of lists.filter(list => list.section === 'blocks')) {
    for (const [index, right] of entries.entries()) {
      const left = entries[index - 1]
      if (left === undefined || right === undefined) continue
      // Entries on one line have a comma between them.
      if (left.place.line !== right.place.line) continue
      yield { left: left.value, separator: ',', right: right.value, place: right.place }
    }
  }
}

function* neighboursInGraph({ texts }: WrittenDesign): Generator<Neighbours> {
  for (const { value, place } of texts.filter(text => text.section === 'graph')) {
    for (const line of value.split('\n')) yield* neighboursInLine(line, place)
  }
}

function* neighboursInLine(line: string, place: Place): Generator<Neighbours> {
  let left = SOURCE
  for (const { groups, arrows } of parseChains(line)) {
    for (const [step, group] of groups.entries()) {
      for (const [index, right] of group.entries()) {
        const separator = index > 0 ? ':' : (arrows[step - 1] ?? ',')
        const mayBeInName = separator === ':' || separator === ',' || separator === '-'
        if (mayBeInName && left !== SOURCE && left !== TARGET) {
          yield { left, separator, right, place }
        }
        left = right
      }
    }
  }
}
