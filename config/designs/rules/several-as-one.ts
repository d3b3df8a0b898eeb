import { SOURCE, TARGET } from '../../../reliability/structure/network.ts'
import { quote } from '../../formats/wording.ts'
import { isPattern, matches } from '../patterns.ts'
import { hasType, IF_MEANT, type WrittenDesign } from '../written-design.ts'
import type { Rule } from '../../rule.ts'

/** The expressions below backtrack, and a graph's names have no limit of their own. */
const LONGEST_EXAMINED = 200
/** Ordinary names have these too, so the pieces must look like components. */
const JOINT = /\s+(?:and|or)\s+|[\s\-‐‑–—/\\:;|+&,]+/gi
export const JOINT_BUT_DASH = /\s+(?:and|or|-)\s+|[\s/\\:;|+&,]+/i
const NUMBERED = /^\p{L}.*\d\p{L}?$/u

/** No ordinary name has these. A name that starts with = is a designation of IEC 81346. */
const OPERATORS = [/;/, /\S\s*(\||&&)\s*\S/, /^(?!=).*\w(\+|\s+\+\s+)\w/]
const LINK = /\S\s*(--|->|<-|=>|→|←|↔)\s*\S/
/** One stem twice, or bare letters or numbers. */
const SIBLINGS = [
  /^(\D+)\d+\p{L}?(\s+(and|or)\s+|[^\p{L}\d_]+)\1\d/iu,
  /^(.{2,})\p{L}(\s+(and|or)\s+|[^\p{L}\d_]+)\1\p{L}($|[^\p{L}\d_])/u,
  /^\p{L}([\s:-]+\p{L})+$/u,
  /^\d+([\s:]+\d+)+$/,
  /^\d\d?(-\d\d?){2,}$/
]
const RANGES = [
  /\w\s*(\.{2,}|…)\s*\w/,
  /\d\s*(\s(to|through|and|or)\s|[&~])\s*\d/i,
  /^(\D+)\d+\s+(to|through)\s+\1\d/i,
  /[[{(]\d+\s*[-–]\s*\d+[\]})]/,
  /\p{L}{2}[^su]s\s\d+\s*[-–]\s*\d+$/u
]
const MULTIPLES = [
  /([\s(]x|[×^])\s?([2-9]|[1-9]\d+)\)?$/,
  /\sX\s\d+$/,
  /[\s(]\d+\s?(x|×|pcs|off)\)?$/,
  /^\d+\s?([xX]\s+\D|×|x\p{L}{2})/u,
  /^([2-9]|[1-9]\d+)\s\p{L}+[^\P{L}su]s$/u,
  /^\D+:([2-9]|[1-9]\d+)$/
]

export const severalAsOne: Rule<WrittenDesign> = {
  code: 'several-as-one',
  about: 'One name, such as fan1 fan2 or fan x3, looks like several components.',
  *check(design) {
    if (design.kind === 'fault tree') return
    const loneEntries = design.lists
      .filter(({ section, key }) => section === 'blocks' && key !== 'series')
      .flatMap(({ entries }) => (entries.length === 1 ? (entries[0]?.value ?? []) : []))
    const alone = new Set(loneEntries)
    for (const [name, place] of design.used) {
      // A pattern or a comma in a name is refused when types are given, with a cause of its own.
      if (design.inFull.has(name) || isPattern(name) || name.includes(',')) continue
      const why = whySeveral(name.slice(0, LONGEST_EXAMINED), alone.has(name), design)
      if (why === undefined) continue
      const problem = `${quote(name)} is read as one component, but ${why.reason}`
      const hint = `${why.mend} ${IF_MEANT}`
      yield { place, name, problem, hint, refuses: !hasType(name, design) }
    }
  }
}

function whySeveral(
  name: string,
  isAlone: boolean,
  design: WrittenDesign
): { reason: string; mend: string } | undefined {
  const isGraph = design.kind === 'graph'
  const mend = isGraph
    ? 'Write A -- B, with two dashes, for a link, and A:B for parts side by side.'
    : 'List them as [A, B], under "series" or "parallel".'
  const has = (expressions: readonly RegExp[]): boolean => expressions.some(one => one.test(name))
  // In a graph, only quotes can put a separator into a name.
  if (isGraph && /:|--|->|<-| - /.test(name)) return undefined
  if (isGraph && /(^|\s)#\s/.test(name)) {
    const reason = 'looks like a comment, which YAML keeps within quotes and after | or >'
    return { reason, mend: 'Remove the comment, or write the graph as a list of lines.' }
  }
  if (has(RANGES) || (has(MULTIPLES) && !isNumbering(name, design))) {
    return { reason: 'looks like a range or a count', mend: 'Write out a name for each part.' }
  }
  if (LINK.test(name)) return { reason: 'has a link in it, which only a graph can have', mend }
  if (has(OPERATORS) || has(SIBLINGS) || joinsComponents(name, design)) {
    return { reason: 'looks like several', mend }
  }
  if (isGraph && joinsAnEnd(name)) return { reason: 'looks like a link to s or t', mend }
  if (isAlone && JOINT_BUT_DASH.test(name)) {
    return { reason: 'is alone in a list of alternatives, and so looks like several', mend }
  }
  return undefined
}

/** "sensor x2" beside "sensor x1" is no count. */
function isNumbering(name: string, { used }: WrittenDesign): boolean {
  const first = name.replace(/\d+(?=\)?$)/, '1')
  return first !== name && used.has(first)
}

function joinsAnEnd(name: string): boolean {
  const pieces = name.split(JOINT)
  return pieces.length > 1 && (pieces[0] === SOURCE || pieces.at(-1) === TARGET)
}

function joinsComponents(name: string, { used, inFull, patterns }: WrittenDesign): boolean {
  const joints = [...name.matchAll(JOINT)]
  if (joints.length === 0) return false
  const isKnown = (piece: string): boolean => used.has(piece) || inFull.has(piece)
  // A pattern that starts with * would take the "rack1" and "fan2" of "rack1 fan2" alike.
  const fitsPattern = (piece: string): boolean =>
    NUMBERED.test(piece) &&
    patterns.some(pattern => /^[^*?]/.test(pattern) && matches(pattern, piece))
  const halves = joints.map(({ index, 0: joint }) => [
    name.slice(0, index),
    name.slice(index + joint.length)
  ])
  const cuts = [name.split(JOINT), name.split(JOINT_BUT_DASH), ...halves]
  return cuts.some(pieces => {
    // "pump1 motor" beside a "motor" is a name of its own, so patterns need numbers all round.
    const isNumberedAlike = pieces.every(piece => NUMBERED.test(piece))
    const looksWhole = (piece: string): boolean =>
      isKnown(piece) || (isNumberedAlike && fitsPattern(piece))
    return pieces.length > 1 && pieces.every(looksWhole)
  })
}
