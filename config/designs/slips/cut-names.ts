// Names that YAML cuts short, by taking a part of them for a comment or an anchor.
import { splitAtSeparators } from '../../../reliability/structure/graph-notation.ts'
import { SOURCE, TARGET } from '../../../reliability/structure/network.ts'
import { quote } from '../../formats/wording.ts'
import type { KnownNames } from './known-names.ts'
import type { Slip } from './slip.ts'
import type { WrittenDesign, WrittenText } from './written-design.ts'

/** ` #1`, ` #B` or ` #*`, and nothing more of the name. */
const LABEL = /^ ?#(\d[\w.-]*|[a-z]\d*|[*?]+)\s*($|[,:#])/i
/** The rest of a chain, as in ` #1 -- t`. */
const LINKS = /^ ?#(\w.*?| \d+\s*)(--|->|<-| - )/
/** ` #left`, ` # 1` or ` #1 inlet`, which may as well be remarks. */
const POSSIBLE_LABEL = /^\s*#(\d|\w+$| \d+$)/

export function* cutByComments({ texts }: WrittenDesign, names: KnownNames): Generator<Slip> {
  const commented = texts.filter(text => commentOf(text) !== '')
  const labelled = commented.filter(text => POSSIBLE_LABEL.test(commentOf(text)) || isCut(text))
  const merged = mergedTexts(labelled, names)
  for (const text of commented) {
    const name = lastNameOf(text)
    const whole = name + commentOf(text)
    const isInStructure = text.section === 'graph' || text.section === 'blocks'
    const isKnownWhole = isInStructure ? names.inFull.has(whole) : names.used.has(whole)
    const isSettled = isInStructure && (names.inFull.has(name) || isEnd(text)) && !losesLinks(text)
    if (!isKnownWhole && !merged.has(text) && (isSettled || !isCut(text))) continue
    const isListedTwice = text.section === 'types' && merged.has(text)
    yield { ...describeCut(text), name, isRefused: isListedTwice || isLost(text, name, names) }
  }
}

/** The slip that a text's comment is, judged by the comment alone. */
export function commentSlip(text: WrittenText): Slip | undefined {
  return isCut(text) ? describeCut(text) : undefined
}

export function* cutByAnchors({ texts }: WrittenDesign, names: KnownNames): Generator<Slip> {
  for (const text of texts) {
    const anchor = text.spelling?.idleAnchor
    if (anchor === undefined || text.section === 'graph') continue
    if (text.section === 'blocks' && names.inFull.has(text.value)) continue
    yield {
      place: text.place,
      name: text.value,
      problem:
        `YAML takes ${quote(`&${anchor}`)} for an anchor, which nothing refers to, ` +
        `so the name is only ${quote(text.value)}`,
      hint: 'Put quotes around a name that starts with &, or remove the anchor.',
      isRefused: isLost(text, text.value, names)
    }
  }
}

/** Whether the name, as YAML left it, has nothing to match in the rest of the design. */
export function isLost(text: WrittenText, name: string, names: KnownNames): boolean {
  if (text.section === 'types') return !names.findsComponent(name)
  if (text.section === 'graph' && (name === SOURCE || name === TARGET)) return false
  return (text.section === 'graph' || text.section === 'blocks') && !names.hasType(name)
}

/** Texts that differ only in what YAML dropped, and so became one component. */
function mergedTexts(labelled: readonly WrittenText[], names: KnownNames): Set<WrittenText> {
  const candidates = labelled.filter(text => !isEnd(text))
  const groups = Map.groupBy(candidates, text => `${text.section} ${lastNameOf(text)}`)
  const merged = [...groups.values()].filter(group => {
    const labels = new Set(group.map(text => commentOf(text).trim()))
    const areRemarks = names.inFull.has(lastNameOf(group[0])) && !group.some(isCut)
    return labels.size > 1 && (group[0].section === 'types' || !areRemarks)
  })
  return new Set(merged.flat())
}

function describeCut(text: WrittenText): Slip {
  const { section, value, spelling, place } = text
  const isGraph = section === 'graph'
  const effect = isGraph
    ? `the line ends at ${quote(value.slice(-50))}`
    : `the name is only ${quote(value)}`
  const quoted = isGraph ? 'the whole line' : 'the name'
  return {
    place: { ...place, line: spelling?.folds.at(-1)?.line ?? spelling?.line },
    problem: `YAML takes ${quote(commentOf(text).trim())} for a comment, so ${effect}`,
    hint:
      `If # is part of a name, put quotes around ${quoted}. ` +
      'If it is a comment, start it with a space and a word.'
  }
}

function commentOf({ spelling }: WrittenText): string {
  return spelling?.comment ?? ''
}

function isCut(text: WrittenText): boolean {
  return LABEL.test(commentOf(text)) || losesLinks(text)
}

function losesLinks(text: WrittenText): boolean {
  return text.section === 'graph' && LINKS.test(commentOf(text))
}

function isEnd(text: WrittenText): boolean {
  return text.section === 'graph' && [SOURCE, TARGET].includes(lastNameOf(text))
}

function lastNameOf({ section, value }: WrittenText): string {
  if (section !== 'graph') return value
  const quoted = /(["'`])([^"'`]+)\1$/.exec(value)
  return quoted?.[2] ?? splitAtSeparators(value).at(-1) ?? ''
}
