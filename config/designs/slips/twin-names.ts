// One component spelt in two ways, which a pattern would take as two components.
import { parseChains } from '../../../reliability/structure/graph-notation.ts'
import { SOURCE, TARGET } from '../../../reliability/structure/network.ts'
import { quote } from '../../formats/wording.ts'
import { SETTLE, type KnownNames } from './known-names.ts'
import type { Slip } from './slip.ts'
import type { WrittenDesign } from './written-design.ts'

// Cyrillic and Greek letters, and below each the Latin one that it looks like.
const FOREIGN = 'АВЕКМНОРСТХУІЈЅаеорсхуіјѕΑΒΕΖΗΙΚΜΝΟΡΤΥΧον'
const LATIN = 'ABEKMHOPCTXYIJSaeopcxyijsABEZHIKMNOPTYXov'

/** Each removes one kind of difference, and is applied after those before it. */
const DIFFERENCES: ReadonlyArray<[what: string, without: (name: string) => string]> = [
  ['an invisible character', name => name.replace(/\p{Default_Ignorable_Code_Point}/gu, '')],
  ['a look-alike character', withoutLookAlikes],
  ['capitals', name => name.toLowerCase()],
  ['spacing or punctuation', withoutSpacing],
  ['leading zeros', name => name.replace(/(?<![\d.])0+(?=\d)/g, '')]
]

export function* twinNames(_: WrittenDesign, names: KnownNames): Generator<Slip> {
  for (const essenceOf of [withoutDifferences, withLettersAsDigits]) {
    for (const twins of Map.groupBy(names.used, ([name]) => essenceOf(name)).values()) {
      const [original] = twins.find(([name]) => names.inFull.has(name)) ?? twins[0]
      for (const [name, place] of twins) {
        if (name === original || names.inFull.has(name)) continue
        yield {
          place,
          name,
          problem:
            `${quote(name)} and ${quote(original)} are read as two components, ` +
            `but differ only in ${differenceBetween(name, original)}`,
          hint: 'If they are one, spell them alike. If they are two, name both in full in "types".',
          isRefused: !names.hasType(name) || !names.hasType(original)
        }
      }
    }
  }
}

/** An S or a T that only ever starts or ends a chain, as s and t do. */
export function* capitalEnds({ texts }: WrittenDesign, names: KnownNames): Generator<Slip> {
  for (const end of names.kind === 'graph' ? [SOURCE, TARGET] : []) {
    const name = end.toUpperCase()
    const place = names.used.get(name)
    if (place === undefined || names.inFull.has(name)) continue
    const lines = texts.filter(text => text.section === 'graph')
    const chains = lines.flatMap(line => parseChains(line.value))
    const isComponent = chains.some(({ groups }) => {
      const members = groups.flat()
      const isInside = groups.slice(1, -1).flat().includes(name)
      return isInside || (members.includes(name) && members.includes(end))
    })
    if (isComponent) continue
    yield {
      place,
      name,
      problem: `${quote(name)} is read as a component that can fail, not as the graph's end`,
      hint: `Write the end as ${end}, in lower case. ${SETTLE}`,
      isRefused: !names.hasType(name)
    }
  }
}

function withoutDifferences(name: string): string {
  return DIFFERENCES.reduce((rest, [, without]) => without(rest), name)
}

function withLettersAsDigits(name: string): string {
  return name.replaceAll('l', '1').replaceAll('O', '0')
}

function withoutLookAlikes(name: string): string {
  return name
    .normalize('NFKC')
    .replace(/[\p{Pd}−]/gu, '-')
    .replace(/[\u0370-\u04ff]/g, letter => LATIN[FOREIGN.indexOf(letter)] ?? letter)
}

/** Between digits a gap counts: T1-3 is not T13. A final dash may be a minus. */
function withoutSpacing(name: string): string {
  return name.replace(/[\s_.-]+/g, (gap: string, offset: number) => {
    const next = name[offset + gap.length] ?? ''
    const isBetweenDigits = /\d/.test(name[offset - 1] ?? '') && /\d/.test(next)
    if (isBetweenDigits) return gap === '.' ? gap : '-'
    return next === '' && gap === '-' ? gap : ''
  })
}

function differenceBetween(one: string, other: string): string {
  let pair = [one, other]
  for (const [what, without] of DIFFERENCES) {
    pair = pair.map(without)
    if (pair[0] === pair[1]) return what
  }
  return 'a letter that looks like a digit'
}
