/** The `rest` of design.yaml: the components that have no type, each with a law of its own. */
import { type Diagnostic, refusal, diagnosticText, warning } from '../../reliability/diagnostic.ts'
import { closest, plural, quote, someOf } from '../formats/wording.ts'
import type { Structure } from './design-structure.ts'
import type { TypeLists } from './design-types.ts'
import type { LawSource, OwnPart } from './own-parts.ts'
import { isPattern, matches } from './patterns.ts'

const MOST_WARNINGS = 10
const EXTRA_TIMES = 32
/** How far arithmetic may take a probability down. */
const ROUNDING = 1e-12

export function ownParts(
  names: readonly string[],
  source: LawSource,
  { used, tree }: Structure
): Map<string, OwnPart> {
  const parts = new Map<string, OwnPart>()
  const lacking: string[] = []
  for (const name of names) {
    const part = source.partCalled(name)
    if (part?.refusal !== undefined) throw part.refusal
    if (part === undefined) lacking.push(name)
    else parts.set(name, part)
  }
  if (lacking.length === 0) return parts

  const inFile = source === tree?.laws
  const unused = [...source.names].filter(name => !used.has(name))
  const meant = closest(lacking[0], unused)
  const mend = inFile
    ? 'Give it one, list the file that does under "faultTree", or add it to one of the "types".'
    : 'Add a row, or add it to one of the "types".'
  const lack = inFile ? 'fault tree has no law' : 'parts list has no row'
  const others = lacking.length === 1 ? '' : ` (nor for ${someOf(lacking.slice(1))})`
  throw refusal(
    'no-law',
    `component ${quote(lacking[0])} has no type, and the ${lack} for it${others}`,
    meant === undefined || inFile ? mend : `Is it the list's ${quote(meant)}? ${mend}`,
    used.get(lacking[0])
  )
}

/** With "service: file", the designer has said that the file's fixed times are meant. */
export function restWarnings(
  parts: ReadonlyMap<string, OwnPart>,
  lists: TypeLists,
  hasServicesFromFile: boolean
): Diagnostic[] {
  const all = [...parts.values()].flatMap(part => part.warnings ?? [])
  const ofParts = [...new Map(all.map(found => [diagnosticText(found), found])).values()]
  const warnings = ofParts.slice(0, MOST_WARNINGS)
  if (ofParts.length > MOST_WARNINGS) {
    warnings.push(
      warning(
        'more-warnings',
        `The parts list has ${plural(ofParts.length - MOST_WARNINGS, 'more warning')}.`
      )
    )
  }
  const ofFixedTimes = hasServicesFromFile ? [] : fixedTimeWarnings(parts)
  return [...warnings, ...ofFixedTimes, ...nearMissWarnings(parts, lists)]
}

/** One warning about all of `parts`, at the place of the first. None if there are none. */
function warnOfAll(
  code: string,
  parts: ReadonlyArray<[string, OwnPart]>,
  textFor: (names: string) => string
): Diagnostic[] {
  if (parts.length === 0) return []
  const [, { place }] = parts[0]
  const names = someOf(parts.map(([name]) => name))
  return [warning(code, textFor(names), place)]
}

function fixedTimeWarnings(parts: ReadonlyMap<string, OwnPart>): Diagnostic[] {
  const fixed = [...parts].filter(([, part]) => part.fixedTime === true)
  return warnOfAll(
    'fixed-time',
    fixed,
    names =>
      `the law of ${names} has a fixed time, so its probability is the same at every time of ` +
      'the curve. If it should grow, use <system-mission-time/>. If it is meant, add "service: file".'
  ).map(found => ({ ...found, about: 'A law has a fixed time, so its probability never grows.' }))
}

/** With `rest`, a component that a type was meant to take is no longer an error. */
function nearMissWarnings(parts: ReadonlyMap<string, OwnPart>, lists: TypeLists): Diagnostic[] {
  const patterns = [...lists].flatMap(([type, entries]) =>
    entries.filter(isPattern).map(pattern => ({ type, pattern }))
  )
  return patterns.flatMap(({ type, pattern }) => {
    const missed = [...parts].filter(([name]) => matches(pattern.toLowerCase(), name.toLowerCase()))
    return warnOfAll(
      'pattern-capitals',
      missed,
      names =>
        `but for its capitals, the pattern ${quote(pattern)} would match ${names}, ` +
        `which is left to "rest". If it is of type ${quote(type)}, list it there.`
    )
  })
}

/** A rate in the wrong unit is the likeliest cause. */
export function wornOutWarnings(
  parts: ReadonlyMap<string, OwnPart>,
  times: readonly number[]
): Diagnostic[] {
  const first = times.find(time => time > 0) ?? 0
  const wornOut = [...parts].filter(
    ([, { law }]) => !law.constant && !law.restorations && law.at(first).failing > 0.999
  )
  const verb = wornOut.length === 1 ? 'has' : 'have'
  return warnOfAll(
    'worn-out',
    wornOut,
    names =>
      `${names} ${verb} all but surely failed at every time after 0. Check the law and its unit.`
  )
}

/**
 * Arithmetic can make a law of anything, so each is tried at the times asked for, and between them.
 */
export function checkLaws(parts: ReadonlyMap<string, OwnPart>, asked: readonly number[]): void {
  const last = asked[asked.length - 1]
  const between = Array.from(
    { length: EXTRA_TIMES },
    (_, step) => (last * (step + 0.5)) / EXTRA_TIMES
  )
  const times = [...asked, ...between].sort((one, other) => one - other)
  for (const [name, { law, place, service }] of parts) {
    // A convolution is too inexact to be held to this.
    const mayFall = (law.restorations ?? service?.spares) !== undefined
    let before = 0
    for (const time of law.constant ? [0] : times) {
      const { failing } = law.at(time)
      const when = (): string => (law.constant ? '' : ` at time ${Number(time.toPrecision(6))}`)
      if (!(failing >= 0 && failing <= 1)) {
        const given = Number.isNaN(failing) ? 'no number' : Number(failing.toPrecision(4))
        throw refusal(
          'not-a-probability',
          `the law of ${quote(name)} gives ${given}${when()}, which is no probability`,
          'Check its numbers and their unit. A rate belongs in <exponential>.',
          place
        )
      }
      if (failing < before - ROUNDING && !mayFall) {
        throw refusal(
          'law-with-repair',
          `the probability of ${quote(name)} falls${when()}, ` +
            'though nothing says that it is repaired or tested',
          'Give it a law that never falls, and any repair or tests as its "service".',
          place
        )
      }
      before = failing
    }
  }
}
