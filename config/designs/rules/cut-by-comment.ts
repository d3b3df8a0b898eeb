import { splitAtSeparators } from '../../../reliability/structure/graph-notation.ts'
import { SOURCE, TARGET } from '../../../reliability/structure/network.ts'
import { quote } from '../../formats/wording.ts'
import {
  isInStructure,
  isUnmatched,
  type WrittenDesign,
  type WrittenText
} from '../written-design.ts'
import type { Finding, Rule } from '../../rule.ts'

/** ` #1`, ` #B` or ` #*`, and nothing more of the name. */
const LABEL = /^ ?#(\d[\w.-]*|[a-z]\d*|[*?]+)\s*($|[,:#])/i
/** The rest of a chain, as in ` #1 -- t`. */
const LINKS = /^ ?#(\w.*?| \d+\s*)(--|->|<-| - )/
/** ` #left`, ` # 1` or ` #1 inlet`, which may as well be remarks. */
const POSSIBLE_LABEL = /^\s*#(\d|\w+$| \d+$)/

export const cutByComment: Rule<WrittenDesign> = {
  code: 'cut-by-comment',
  about: 'YAML takes the end of a name, such as the #1 of Fan #1, for a comment.',
  *check(design) {
    const { texts, inFull, used } = design
    const commented = texts.filter(text => commentOf(text) !== '')
    const labelled = commented.filter(text => POSSIBLE_LABEL.test(commentOf(text)) || isCut(text))
    const merged = mergedTexts(labelled, inFull)
    for (const text of commented) {
      const name = lastNameOf(text)
      const isKnownWhole = (isInStructure(text) ? inFull : used).has(name + commentOf(text))
      const isMeant = isInStructure(text) && (inFull.has(name) || isEnd(text)) && !losesLinks(text)
      if (!isKnownWhole && !merged.has(text) && (isMeant || !isCut(text))) continue
      const isListedTwice = text.section === 'types' && merged.has(text)
      const refuses = isListedTwice || isUnmatched(text, name, design)
      yield { ...describeCut(text), name, refuses }
    }
  }
}

/** Texts that differ only in what YAML dropped, and so became one component. */
function mergedTexts(labelled: WrittenText[], inFull: ReadonlySet<string>): Set<WrittenText> {
  const candidates = labelled.filter(text => !isEnd(text))
  const groups = Map.groupBy(candidates, text => `${text.section} ${lastNameOf(text)}`)
  const merged = [...groups.values()].filter(group => {
    const labels = new Set(group.map(text => commentOf(text).trim()))
    const areRemarks = inFull.has(lastNameOf(group[0])) && !group.some(isCut)
    return labels.size > 1 && (group[0].section === 'types' || !areRemarks)
  })
  return new Set(merged.flat())
}

export function describeCut(text: WrittenText): Finding {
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

/** Judged by the comment alone. */
export function isCut(text: WrittenText): boolean {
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
