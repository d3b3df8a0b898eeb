// One name that a comma, or a separator of the graph, makes into two.
import type { Place } from '../../../reliability/input-error.ts'
import { parseChains } from '../../../reliability/structure/graph-notation.ts'
import { SOURCE, TARGET } from '../../../reliability/structure/network.ts'
import { quote } from '../../formats/wording.ts'
import type { KnownNames } from './known-names.ts'
import type { Slip } from './slip.ts'
import type { WrittenDesign } from './written-design.ts'

interface Neighbours {
  readonly left: string
  readonly separator: ':' | ',' | '-'
  readonly right: string
  readonly place: Place
}

const SEPARATOR_NAMES = { ':': 'colon', ',': 'comma', '-': 'dash between spaces' }
const NUMBER = /^\d+$/

export function* splitNames(written: WrittenDesign, names: KnownNames): Generator<Slip> {
  const pairs = names.kind === 'graph' ? neighboursInGraph(written) : neighboursInBlocks(written)
  for (const { left, separator, right, place } of pairs) {
    if (!names.used.has(left) || !names.used.has(right)) continue
    if (names.inFull.has(left) && names.inFull.has(right)) continue
    const spellings = [separator, `${separator} `, ` ${separator} `].map(gap => left + gap + right)
    const listed = spellings.find(whole => names.inFull.has(whole) && !names.used.has(whole))
    const isLooseNumber = NUMBER.test(right) && !NUMBER.test(left) && !names.inFull.has(right)
    if (listed === undefined && !isLooseNumber) continue
    const whole = listed ?? spellings[separator === '-' ? 2 : 0]
    yield {
      place,
      name: right,
      problem:
        `the ${SEPARATOR_NAMES[separator]} in ${quote(whole)} makes two components, ` +
        `${quote(left)} and ${quote(right)}`,
      hint:
        'If it is one name, put quotes around it. If it is a count or a numbering, ' +
        'write each name out. If it is meant as written, name both in full in "types".',
      isRefused: !names.hasType(left) || !names.hasType(right)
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
