import { quote } from '../../formats/wording.ts'
import { hasType, type WrittenDesign } from '../written-design.ts'
import type { Rule } from '../../rule.ts'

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

export const twoSpellings: Rule<WrittenDesign> = {
  code: 'two-spellings',
  about: 'Two names, such as pump1 and Pump1, look like one component spelt in two ways.',
  *check(design) {
    if (design.kind === 'fault tree') return
    const hint = 'If they are one, spell them alike. If they are two, name both in full in "types".'
    for (const simplify of [withoutDifferences, withLettersAsDigits]) {
      for (const alike of Map.groupBy(design.used, ([name]) => simplify(name)).values()) {
        const [original] = alike.find(([name]) => design.inFull.has(name)) ?? alike[0]
        for (const [name, place] of alike) {
          if (name === original || design.inFull.has(name)) continue
          const problem =
            `${quote(name)} and ${quote(original)} are read as two components, ` +
            `but differ only in ${differenceBetween(name, original)}`
          const refuses = !hasType(name, design) || !hasType(original, design)
          yield { place, name, problem, hint, refuses }
        }
      }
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
