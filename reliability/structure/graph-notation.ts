import { refusal } from '../diagnostic.ts'
import type { InputError } from '../input-error.ts'
import { SOURCE, TARGET, type Link, type Network } from './network.ts'
import { checkComponentCount } from '../size-limits.ts'

// A lone dash is a link only between spaces, so that pump-1 is a name.
const SEPARATOR = /<-+>|<-+|-+>|-{2,}|(?<!\S)-(?!\S)|[:,]/
const QUOTED = /"[^"]+"|'[^']+'|`[^`]+`/
const TOKEN = new RegExp(
  `\\s*(?:(${SEPARATOR.source})|(${QUOTED.source})|(\\S.*?)(?=${SEPARATOR.source}|$))`,
  'gy'
)
const LINE_BREAK = /[\r\n\u2028\u2029]+/
const NOT_A_NAME = /[<>"`–—→←↔]|-\+|\+-|^[-+']|-\s*$/
const MAX_LINKS = 2_000_000

const HOW_TO_WRITE =
  'Join names with -- (both ways), -> or <- (one way), ' +
  'and group them with colons: s -- A -- B:C -- t.'

/** `arrows[i]` joins every name of `groups[i]` to every name of `groups[i + 1]`. */
export interface Chain {
  readonly groups: string[][]
  readonly arrows: string[]
}

/**
 * Reads ReliabilityTheory's notation, such as `s -- M -- C1:C2, C1:C2 -> t`.
 * Commas and line breaks separate chains. A name with a separator in it goes in quotes.
 */
export function parseGraph(text: string): Network {
  return networkOf(parseChains(text))
}

export function parseChains(text: string): Chain[] {
  return text.split(LINE_BREAK).flatMap(parseLine)
}

/** The chains, joined at the names they share. */
export function networkOf(chains: readonly Chain[]): Network {
  const components = componentsAmong(chains.flatMap(chain => chain.groups.flat()))
  checkLinkCount(chains)
  return { components, links: distinct(chains.flatMap(linksOf)) }
}

/** What stands between separators. It is blank where the text starts or ends with one. */
export function splitAtSeparators(text: string): string[] {
  return text
    .split(LINE_BREAK)
    .flatMap(line => line.split(SEPARATOR))
    .map(part => part.trim())
}

/** Two groups multiply, so a short line can ask for more links than memory holds. */
function checkLinkCount(chains: readonly Chain[]): void {
  let links = 0
  for (const { groups, arrows } of chains) {
    for (const index of arrows.keys()) links += groups[index].length * groups[index + 1].length
  }
  if (links <= MAX_LINKS) return
  const [found, limit] = [links, MAX_LINKS].map(count => count.toLocaleString('en-US'))
  const hint =
    'A link between two groups joins every pair. Write large groups in series as "blocks".'
  throw refusal('design-too-large', `the graph has ${found} links, and the limit is ${limit}`, hint)
}

function parseLine(line: string): Chain[] {
  const text = line.trim()
  const malformed = (problem: string): InputError =>
    refusal('bad-graph', `"${text}" ${problem}`, HOW_TO_WRITE)
  const chains: Chain[] = []
  // The separator still waiting for its name, if any. A line starts as if after a comma.
  let pending: string | undefined = ','

  for (const [token, separator, quoted, bare] of text.matchAll(TOKEN)) {
    if (separator !== undefined) {
      if (pending !== undefined) throw malformed(`lacks a name before "${separator}"`)
      pending = separator
      continue
    }
    if (pending === undefined) throw malformed(`lacks a link before ${token.trim()}`)
    if (bare !== undefined && NOT_A_NAME.test(bare))
      throw malformed(`has "${bare.trim()}", which is neither a name nor a link`)

    if (pending === ',') chains.push({ groups: [[]], arrows: [] })
    const { groups, arrows } = chains[chains.length - 1]
    if (pending.includes('-')) {
      arrows.push(pending)
      groups.push([])
    }
    groups[groups.length - 1].push(quoted?.slice(1, -1) ?? bare.trim())
    pending = undefined
  }
  if (pending !== undefined && pending !== ',') throw malformed(`lacks a name after "${pending}"`)
  return chains
}

function linksOf({ groups, arrows }: Chain): Link[] {
  const everyPair = (starts: string[], ends: string[]): Link[] =>
    starts.flatMap(from => ends.map((to): Link => [from, to]))
  return arrows.flatMap((arrow, index) => {
    const left = groups[index]
    const right = groups[index + 1]
    const pointsLeft = arrow.startsWith('<')
    const pointsRight = arrow.endsWith('>')
    if (pointsLeft === pointsRight) return everyPair(left, right).concat(everyPair(right, left))
    return pointsRight ? everyPair(left, right) : everyPair(right, left)
  })
}

function componentsAmong(names: readonly string[]): string[] {
  const components = [...new Set(names)].filter(name => name !== SOURCE && name !== TARGET)
  checkComponentCount(components.length)
  return components
}

function distinct(links: readonly Link[]): Link[] {
  const seen = new Map<string, Set<string>>()
  return links.filter(([from, to]) => {
    const ends = seen.get(from) ?? new Set()
    if (ends.has(to)) return false
    seen.set(from, ends.add(to))
    return true
  })
}
