/**
 * Galileo's spare gates as pools. A pool tells only how many of its positions are up, so nothing
 * else in the tree may depend on which of its parts have failed.
 */
import { refusal } from '../../../reliability/diagnostic.ts'
import type { InputError, Place } from '../../../reliability/input-error.ts'
import { quote } from '../../formats/wording.ts'
import type { Mentions, SparePool } from '../design-structure.ts'
import { lineOf } from '../open-psa/elements.ts'
import type { BasicEvent, Element, Gate } from './elements.ts'
import type { Word } from './statements.ts'

const DORMANCIES = new Map(Object.entries({ csp: 0, hsp: 1 }))
const IF_HOT = 'A hot spare that is not shared can be written with "and".'

const unusable = (problem: string, hint: string, place: Place): InputError =>
  refusal('unusable-spare', problem, hint, place)
const named = ({ name }: Element): string => quote(name.text)

export function poolsOf(elements: ReadonlyMap<string, Element>): SparePool[] {
  const gates = [...elements.values()].filter(element => element.kind !== 'event')
  const spareGates = gates.filter(({ kind }) => kind === 'spare')
  const sparesOf = ({ inputs }: Gate): string[] => inputs.slice(1).map(({ text }) => text)
  const groups = Map.groupBy(spareGates, gate => JSON.stringify(sparesOf(gate).sort()))
  const pools = [...groups.values()].map(sharing => poolOf(sharing, elements))
  checkUses(gates, [...groups.values()])
  return pools
}

function poolOf(gates: readonly Gate[], elements: ReadonlyMap<string, Element>): SparePool {
  const members = gates.map(gate => gate.inputs.map(input => memberOf(gate, input, elements)))
  const [first, ...others] = members.flat().filter(({ lambda }) => lambda !== undefined)
  const unlike = others.find(({ lambda }) => lambda !== first.lambda)
  if (unlike !== undefined) {
    const problem = `${named(first)} and ${named(unlike)} are in one pool of spares, but differ in lambda`
    throw unusable(problem, `Only like parts can share spares. ${IF_HOT}`, unlike.name.place)
  }
  const [, ...spares] = members[0]
  const dormancy = dormancyOf(gates[0], spares[0])
  for (const gate of gates) {
    const odd = spares.find(spare => dormancyOf(gate, spare) !== dormancy)
    if (odd === undefined) continue
    const problem =
      `the spare ${named(odd)} of ${named(gate)} has another dormancy ` +
      `than ${named(spares[0])} of ${named(gates[0])}`
    throw unusable(problem, 'Give all the spares of a pool one "dorm".', odd.name.place)
  }
  return {
    positions: members.map(([primary]) => primary.name.text),
    spares: spares.map(({ name }) => name.text),
    dormancy,
    place: gates[0].name.place
  }
}

function memberOf(gate: Gate, input: Word, elements: ReadonlyMap<string, Element>): BasicEvent {
  const member = elements.get(input.text)
  if (member?.kind === 'event' && member.prob === undefined) return member
  const subject = `the spare gate ${named(gate)} has the input ${quote(input.text)}`
  if (member === undefined) {
    const hint = 'Define it as a basic event, or correct its name.'
    throw refusal('undefined-name', `${subject}, which is not defined`, hint, input.place)
  }
  const what = member.kind === 'event' ? 'has "prob" and no lifetime' : 'is a gate'
  const hint = `A spare gate takes only like basic events, each with "lambda". ${IF_HOT}`
  throw unusable(`${subject}, which ${what}`, hint, input.place)
}

/** Programs disagree on a missing "dorm", and on whether it or the kind of gate prevails. */
function dormancyOf(gate: Gate, spare: BasicEvent): number {
  const ofGate = DORMANCIES.get(gate.keyword)
  const dormancy = spare.dorm ?? ofGate
  if (dormancy !== undefined && dormancy <= 1 && dormancy === (ofGate ?? dormancy)) return dormancy
  const stated = dormancy === undefined ? 'no "dorm"' : `dorm=${dormancy}`
  const problem = `the spare ${named(spare)} of the ${gate.keyword} gate ${named(gate)} has ${stated}`
  const hint = 'Write dorm=0 under csp, dorm=1 under hsp, and a share from 0 to 1 under wsp.'
  throw unusable(problem, hint, spare.name.place)
}

/** A primary has one use. A spare has one in each gate of its pool. */
function checkUses(gates: readonly Gate[], pools: ReadonlyArray<readonly Gate[]>): void {
  const poolWith = new Map(pools.flatMap(pool => pool.map(gate => [gate, pool] as const)))
  const uses = gates.flatMap(gate =>
    gate.inputs.map((input, index) => ({
      gate,
      input,
      isSpare: gate.kind === 'spare' && index > 0
    }))
  )
  for (const [name, ofEvent] of Map.groupBy(uses, ({ input }) => input.text)) {
    const home = ofEvent.find(({ gate }) => gate.kind === 'spare')
    if (home === undefined) continue
    const isShared = (use: typeof home): boolean =>
      home.isSpare && use.isSpare && poolWith.get(use.gate) === poolWith.get(home.gate)
    const other = ofEvent.find(
      (use, at) => use !== home && (!isShared(use) || use.gate === ofEvent[at - 1].gate)
    )
    if (other === undefined) continue
    const { gate, input } = other
    const problem =
      `${quote(name)} is ${home.isSpare ? 'a spare' : 'the primary'} of ${named(home.gate)} ` +
      `on ${lineOf(home.input.place, input.place)}, and also feeds the ${gate.keyword} gate ${named(gate)}`
    throw unusable(problem, mendFor(gate), input.place)
  }
}

function mendFor({ kind }: Gate): string {
  if (kind === 'spare')
    return 'Gates that share spares must each have a primary of its own, and list the same spares once.'
  if (kind === 'fdep')
    return 'If the trigger fails the primary and all its spares, put it under an "or" with the spare gate.'
  return `Only the spare gate itself can feed other gates. ${IF_HOT}`
}

/** A gate outside the top event would still take spares from those inside it. */
export function poolsBelow(pools: readonly SparePool[], used: Mentions): SparePool[] {
  const below = pools.filter(({ positions }) => positions.some(name => used.has(name)))
  for (const { positions, place } of below) {
    const outside = positions.find(name => !used.has(name))
    if (outside === undefined) continue
    const problem = `${quote(outside)} shares these spares, but its gate is not below the top event`
    throw unusable(problem, 'Remove that gate, or choose a top that is above it too.', place)
  }
  return below
}
