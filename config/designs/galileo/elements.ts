/** The gates and basic events that Galileo's statements define. The unknown is refused by name. */
import { refusal } from '../../../reliability/diagnostic.ts'
import type { InputError } from '../../../reliability/input-error.ts'
import { didYouMean, quote } from '../../formats/wording.ts'
import { parseDecimal } from '../../formats/yaml/yaml-values.ts'
import { lacksSemicolon, malformed, type Word } from './statements.ts'

export interface BasicEvent {
  readonly kind: 'event'
  readonly name: Word
  readonly lambda?: number
  readonly prob?: number
  readonly dorm?: number
}

export interface Gate {
  readonly kind: 'and' | 'or' | 'atleast' | 'fdep' | 'spare'
  readonly name: Word
  /** As written, in lower case. */
  readonly keyword: string
  /** The first is the trigger of an fdep, or the primary of a spare gate. */
  readonly inputs: readonly Word[]
  readonly min?: number
}

export type Element = BasicEvent | Gate

const KINDS = new Map<string, Gate['kind']>([
  ['and', 'and'],
  ['or', 'or'],
  ['fdep', 'fdep'],
  ...['csp', 'wsp', 'hsp', 'spare'].map(keyword => [keyword, 'spare'] as const)
])
const VOTE = /^(?:vot(\d+)|(\d+)of(\d+))$/
const DYNAMIC = /^(pand|por|sand|seq|pdep|rdep|mutex|\d*insp\d*|inspection|ru|repairunit)(?![a-z])/
const GATES = 'and, or, a vote such as 2of3, fdep, csp, wsp and hsp'
/** The greatest value of each attribute that is used. */
const LIMITS = new Map(Object.entries({ lambda: Infinity, prob: 1, dorm: Infinity }))
/** The value at which each of the others changes nothing. */
const NEUTRAL = new Map(Object.entries({ cov: 1, res: 0, repl: 1, phases: 1, repair: 0 }))
const MENDS = new Map([
  ['repair', 'Remove it, and give the mean time of a repair under "service" in design.yaml.'],
  ['repl', 'Remove it, and write each copy as an event of its own.']
])

const unsupported = (problem: string, hint: string, { place }: Word): InputError =>
  refusal('unsupported-element', problem, hint, place)

export function elementOf([name, ...words]: readonly Word[]): Element {
  const [type, ...inputs] = words
  const isEvent = words.length === 0 || (type.value !== undefined && !isGateType(type))
  if (name.keyword === 'param' && !isEvent && !isGateType(type))
    throw unsupported('"param" is not supported', 'Write its value wherever it is used.', name)
  if (name.value !== undefined || (!isEvent && type.keyword === undefined)) {
    const problem = `${quote(name.text)} is followed by neither a kind of gate nor an attribute`
    const hint = 'Write a gate like "G" and "A" "B"; and an event like "A" lambda=1e-4 dorm=0;'
    throw malformed(problem, hint, name)
  }
  return isEvent ? eventOf(name, words) : gateOf(name, type, inputs)
}

const isGateType = ({ keyword = '' }: Word): boolean =>
  KINDS.has(keyword) || VOTE.test(keyword) || DYNAMIC.test(keyword)

function gateOf(name: Word, type: Word, inputs: readonly Word[]): Gate {
  const { keyword = '', value } = type
  const subject = `the gate ${quote(name.text)}`
  const vote = VOTE.exec(keyword)
  const isCertainDependency = keyword === 'pdep' && parseDecimal(value ?? '') === 1
  const plainKind = vote === null ? KINDS.get(keyword) : 'atleast'
  const kind = isCertainDependency ? 'fdep' : plainKind
  if (kind === undefined || (value !== undefined && !isCertainDependency)) {
    const what = DYNAMIC.test(keyword) ? 'a dynamic gate that is not supported' : 'not known'
    const hint = `The gates that can be used are ${GATES}. Write it with those, or remove it.`
    throw unsupported(`${subject} is ${quote(type.text)}, which is ${what}`, hint, type)
  }
  const isOfNext = (input: Word): boolean =>
    input.value !== undefined || KINDS.has(input.keyword ?? '') || VOTE.test(input.keyword ?? '')
  if (inputs.some(isOfNext)) throw lacksSemicolon(name)
  const min = vote === null ? undefined : Number(vote.at(1) ?? vote[2])
  const stated = Number(vote?.at(3) ?? inputs.length)
  const fewest = min ?? (kind === 'fdep' ? 2 : 1)
  if (stated !== inputs.length || fewest > inputs.length || min === 0) {
    const problem = `${subject} is ${quote(type.text)}, and its inputs number ${inputs.length}`
    const hint = 'List them all. An fdep has a trigger and its dependants, and 2of3 has three.'
    throw refusal('wrong-input-count', problem, hint, name.place)
  }
  // With no spare, a spare gate only passes its primary on.
  return { kind: kind === 'spare' && inputs.length === 1 ? 'or' : kind, name, keyword, inputs, min }
}

function eventOf(name: Word, attributes: readonly Word[]): BasicEvent {
  const values = new Map<string, number>()
  for (const attribute of attributes) {
    const { keyword = '', text, value, place } = attribute
    if (value === undefined) throw lacksSemicolon(name)
    const stated = `the event ${quote(name.text)} has ${quote(`${text}=${value}`)}`
    const number = parseDecimal(value) ?? NaN
    const limit = LIMITS.get(keyword)
    if (limit === undefined && NEUTRAL.get(keyword) !== number) {
      const other = 'Use only lambda, prob and dorm. For another law, give the event a type.'
      const meant = NEUTRAL.has(keyword) ? undefined : didYouMean(keyword, LIMITS.keys())
      const hint = MENDS.get(keyword) ?? meant ?? other
      throw unsupported(`${stated}, which is not supported`, hint, attribute)
    }
    if (!(number >= 0 && number <= (limit ?? 1))) {
      const range = limit === 1 ? 'from 0 to 1' : 'of 0 or more'
      const hint = 'Write it like 2.5e-6, with a decimal point and no unit.'
      throw refusal('bad-attribute', `${stated}, which is no number ${range}`, hint, place)
    }
    const rivals = keyword === 'lambda' || keyword === 'prob' ? ['lambda', 'prob'] : [keyword]
    const rival = rivals.find(key => values.has(key))
    if (rival !== undefined) {
      const hint = 'Keep one. For two ways to fail, write two events under an "or".'
      throw refusal('bad-attribute', `${stated} as well as "${rival}"`, hint, place)
    }
    values.set(keyword, number)
  }
  return { ...Object.fromEntries(values), kind: 'event', name }
}
