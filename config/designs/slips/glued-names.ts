// Several components written as one name, which a pattern would take as one component.
import { SOURCE, TARGET } from '../../../reliability/structure/network.ts'
import { quote } from '../../formats/wording.ts'
import { isPattern, matches } from '../patterns.ts'
import { SETTLE, type KnownNames } from './known-names.ts'
import type { Slip } from './slip.ts'
import type { WrittenDesign } from './written-design.ts'

/** The expressions below backtrack, and a graph's names have no limit of their own. */
const LONGEST_EXAMINED = 200
/** Ordinary names have these too, so the pieces must look like components. */
const JOINT = /\s+(?:and|or)\s+|[\s\-‐‑–—/\\:;|+&,]+/gi
const JOINT_BUT_DASH = /\s+(?:and|or|-)\s+|[\s/\\:;|+&,]+/i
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

export function* gluedNames({ lists }: WrittenDesign, names: KnownNames): Generator<Slip> {
  const loneEntries = lists
    .filter(({ section, key }) => section === 'blocks' && key !== 'series')
    .flatMap(({ entries }) => (entries.length === 1 ? (entries[0]?.value ?? []) : []))
  const alone = new Set(loneEntries)
  for (const [name, place] of names.used) {
    if (names.inFull.has(name)) continue
    // Giving types refuses these, with their own causes.
    if (isPattern(name) || name.includes(',')) continue
    const doubt = doubtAbout(name.slice(0, LONGEST_EXAMINED), alone.has(name), names)
    if (doubt === undefined) continue
    yield {
      place,
      name,
      problem: `${quote(name)} is read as one component, but ${doubt.reason}`,
      hint: `${doubt.mend} ${SETTLE}`,
      isRefused: !names.hasType(name)
    }
  }
}

/** `[fan1 fan2]` in "types" would be reported as two components that have no type. */
export function* gluedInTypes({ texts }: WrittenDesign, names: KnownNames): Generator<Slip> {
  for (const { section, value, place } of texts) {
    if (section !== 'types') continue
    const pieces = value.split(JOINT_BUT_DASH)
    if (pieces.length < 2 || names.findsComponent(value)) continue
    if (!pieces.every(names.findsComponent)) continue
    yield {
      place,
      problem: `${quote(value)} is one name here, but several components in the ${names.kind}`,
      hint:
        'Write a list as [A, B]. ' +
        `If it is one component, write it whole, with quotes around it in the ${names.kind} too.`,
      isRefused: true
    }
  }
}

function doubtAbout(
  name: string,
  isAlone: boolean,
  names: KnownNames
): { reason: string; mend: string } | undefined {
  const isGraph = names.kind === 'graph'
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
  if (has(RANGES) || (has(MULTIPLES) && !isNumbering(name, names))) {
    return { reason: 'looks like a range or a count', mend: 'Write out a name for each part.' }
  }
  if (LINK.test(name)) return { reason: 'has a link in it, which only a graph can have', mend }
  if (has(OPERATORS) || has(SIBLINGS) || joinsComponents(name, names)) {
    return { reason: 'looks like several', mend }
  }
  if (isGraph && joinsAnEnd(name)) return { reason: 'looks like a link to s or t', mend }
  if (isAlone && JOINT_BUT_DASH.test(name)) {
    return { reason: 'is alone in a list of alternatives, and so looks like several', mend }
  }
  return undefined
}

/** "sensor x2" beside "sensor x1" is no count. */
function isNumbering(name: string, { used }: KnownNames): boolean {
  const first = name.replace(/\d+(?=\)?$)/, '1')
  return first !== name && used.has(first)
}

function joinsAnEnd(name: string): boolean {
  const pieces = name.split(JOINT)
  return pieces.length > 1 && (pieces[0] === SOURCE || pieces.at(-1) === TARGET)
}

function joinsComponents(name: string, { used, inFull, patterns }: KnownNames): boolean {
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
