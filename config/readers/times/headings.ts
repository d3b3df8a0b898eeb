// What the headers of life data and of curves mean.
import { either, wholly } from '../../formats/patterns.ts'
import type { Column } from '../../sheets/sheet.ts'
import { plainWords } from '../../sheets/words.ts'
import { knownUnit } from '../../units.ts'

export type Role =
  | 'time'
  | 'quantity'
  /** The name does not say what a 1 means. */
  | 'status'
  | 'failed'
  | 'withdrawn'
  | 'failedCount'
  | 'withdrawnCount'
  /** Units still on test, or failures so far: not what happened at the row's time. */
  | 'runningTotal'
  /** The start of an interval, or an age at entry. */
  | 'start'
  | 'leftCensored'
  | 'probability'
  /** Tells populations apart, as a test temperature does. */
  | 'group'
  | 'label'
  | 'unknown'

export const anyOf = (words: string): RegExp =>
  new RegExp(`(^| )(${words.replaceAll(' ', '|').replaceAll('_', ' ')})( |$)`)

export const TIME = anyOf(
  'times? life lives lifetimes? lifespans? ages? durations? ttf ctf tte runtime uptime ' +
    'futime mileage distance odometer meter usage zeit lebensdauer laufzeit ausfallzeit ' +
    'temps duree tiempo tempo'
)
export const COUNT = anyOf(
  'n no nr num number numbers count counts qty quantity quantities freq frequency ' +
    'frequencies anzahl menge haufigkeit nombre quantite cantidad'
)
export const FAILED = anyOf(
  'failed fail fails failure failures rejects event events dead died death deaths broken ausfall ' +
    'ausfalle ausgefallen'
)
export const WITHDRAWN = anyOf(
  'censored suspended suspensions? withdrawn withdrawals? unfailed runouts? run_outs? zensiert'
)
export const SURVIVED = anyOf('survived running alive working')
export const STATUS = anyOf(
  'status state censor cens censoring outcome result verdict indicator flag delta f_s s_f f_or_s f_c c_f ' +
    'zustand etat statut estado'
)
const LABEL = anyOf(
  'id serial sn s_n index row name notes? comments? remarks? description date dates ' +
    'timestamp operator site location mode cause reason bemerkung kommentar datum'
)
const GROUP = anyOf(
  'temp temperature load stress voltage pressure speed humidity batch lot group ' +
    'subset type model supplier'
)
const FILLER =
  /^(of|in|is|has|was|right|units?|items?|total|at|new|found|tested|yes|no|y|n|true|false|[01])$/
const SCALE = either(
  /(?<![\d.,])(?:[x×*]\s*)?(?:1[,. ]?000(?:[,. ]?000)?s?|10\s*\^\s*\d+|10[³⁶]|1e\d+)(?![\d.,])/i,
  /[x×*]\s*100?\b/,
  /\b(?:hundred|thousand|million)s?\b/,
  /'000s?/
)
const UNIT_NUMBER = wholly(
  'no|nr',
  '(unit|item|sample|specimen|part|component|test|obs|observation)( (no|nr|num|number))?',
  '(failure|event) (no|nr|num|number)'
)
const LEFT_CENSORED = anyOf('(left|interval)_?cens\\w*')
const START = anyOf('start begin entry lower left last_(inspect\\w*|seen|good|ok|pass\\w*|working)')
const RUNNING_TOTAL = anyOf('at_risk n_risk remaining surviving survivors cum cumulative')
const PLURAL = anyOf(
  'units items failures rejects fails events deaths ausfalle suspensions withdrawals runouts'
)
export const COUNTED = /^(of|in|units|items|parts|pieces|pcs|samples|specimens|tested)$/
const SURVIVORS = either(
  /censor|suspen|withdr[ae]w|surviv(ed|or|ing)|unfailed/,
  /\b(not|no|without|never|zero) (\w+ )?(fail|damage|defect|fault|crack|leak|anomal|degrad|issue)/,
  /(failure|fault|trouble|defect) free|\bun(damaged|broken)|\bintact\b|still (run|work|in|op|al)|\brunning\b(?! (time|hours|days|total))|run ?outs?\b/
)
/** A single letter is a unit only where a unit would stand. */
const UNIT_LETTER =
  /(?:^|[([]\s*|^(?:t|\p{L}{3,})(?:\s*[/_,.]\s*| in | ))(?:[\d^x× ]+)?(\p{L})\s*[)\]]?$/iu

export const hasRole = ({ name }: Column, ...roles: Role[]): boolean => roles.includes(roleOf(name))

/** Whether a heading says nothing of times, states or counts. */
export const isUnrelated = (column: Column): boolean => hasRole(column, 'unknown', 'label', 'group')

export function roleOf(header: string): Role {
  const name = plainWords(header)
  if (/^(failure |event )?#$/i.test(header) || UNIT_NUMBER.test(name)) return 'label'
  // These are the names that Python's lifelines gives to whether a unit failed.
  if (header === 'E' || name === 'observed') return 'failed'
  if (LEFT_CENSORED.test(name)) return 'leftCensored'
  if (START.test(name) || /^(time )?from\b/.test(name)) return 'start'
  const statesUnit = unitInHeader(header) !== undefined
  const suggestsTime = TIME.test(name) || statesUnit
  if (RUNNING_TOTAL.test(name) && !suggestsTime) return 'runningTotal'
  if (anyOf('status state').test(name) && !suggestsTime && !/\d/.test(name)) {
    return COUNT.test(name) ? 'quantity' : 'status'
  }
  if (anyOf('repair downtime down ttr mttr mtbf mttf rate per').test(name)) return 'unknown'
  if (TIME.test(name) || /^(t|end|stop|upper|right|to)$/.test(name) || /^t\s*[([/_]/i.test(header))
    return 'time'
  const hasUnitWord = name.split(' ').some(word => word.length > 1 && knownUnit(word) !== undefined)
  if (hasUnitWord || name === 'h' || statesUnit) return 'time'
  if (anyOf('survival reliability unreliability probability cdf').test(name)) return 'probability'
  return stateRole(name, header) ?? otherRole(name, header)
}

function stateRole(name: string, header: string): Role | undefined {
  const saysFailed = FAILED.test(name)
  const saysWithdrawn = WITHDRAWN.test(name) || SURVIVED.test(name)
  if (!saysFailed && !saysWithdrawn) return undefined
  if (LABEL.test(name)) return 'label'
  // "Failed/censored", "not failed" and "status (0 = failed)" all have the word and not its
  // meaning.
  const others = plainWords(header.replace(/\(?\b1\s*=\s*(yes|true)\b.*/i, ''))
    .replace(FAILED, ' ')
    .replace(WITHDRAWN, ' ')
    .replace(SURVIVED, ' ')
    .split(' ')
    .filter(word => word !== '')
  const hasLegend = header.replace(/\b1\s*=\s*(yes|true)\b.*/i, '').includes('=')
  if ((saysFailed && saysWithdrawn) || hasLegend) return 'status'
  const addsNothing = (word: string): boolean =>
    FILLER.test(word) || COUNT.test(word) || /^(flag|indicator|observed)$/.test(word)
  if (!others.every(addsNothing)) return 'status'
  const isCount =
    COUNT.test(name.replace(/\b(yes no|y n)\b/, '')) || header.startsWith('#') || PLURAL.test(name)
  if (saysFailed) return isCount ? 'failedCount' : 'failed'
  if (!isCount) return 'withdrawn'
  return SURVIVED.test(name) ? 'runningTotal' : 'withdrawnCount'
}

function otherRole(name: string, header: string): Role {
  if (LABEL.test(name)) return 'label'
  if (/^n censor$/.test(name)) return 'withdrawnCount'
  if (STATUS.test(name)) return 'status'
  const rest = name.split(' ').filter(word => !COUNT.test(word) && !COUNTED.test(word))
  // A frequency in hertz is a test condition.
  if (name !== '' && rest.length === 0) return 'quantity'
  return GROUP.test(name) || /°/.test(header) ? 'group' : 'unknown'
}

/** Whether a time column's name says that its units had not failed, as "suspension time" does. */
export function namesWithdrawals(header: string): boolean {
  const name = plainWords(header)
  return !FAILED.test(name) && (WITHDRAWN.test(name) || anyOf('censor censoring').test(name))
}

/** Whether a text speaks of units that had not failed. */
export function mentionsSurvivors(text: string): boolean {
  return SURVIVORS.test(plainWords(text))
}

/** The unit that a time column's header states, with any factor: "hours", or "1000 cycles". */
export function unitInHeader(header: string): string | undefined {
  const text = header.slice(0, 200).replace(/\p{L}+(?=\(s\))\(s\)/gu, withoutOptionalPlural)
  const words = plainWords(text.replace(SCALE, ' ')).split(' ')
  const prefixed = words.find(word =>
    /^(k|kilo|m|mega)(h|hrs?|hours?|cycles?|revs?|miles)$/.test(word)
  )
  // Outside brackets, a meter is the instrument, as in "Hour meter".
  const isInstrument = (word: string): boolean => word === 'meter' && !/[([]meter/i.test(text)
  const spelled = words.filter(word => word.length > 1 && !isInstrument(word)).map(knownUnit)
  const unit = unitOfLetter(text, words) ?? prefixed ?? spelled.findLast(name => name !== undefined)
  const scale = SCALE.exec(text)?.[0] ?? /\b[kM][ -]\p{L}{2}/u.exec(text)?.[0][0]
  return unit === undefined || scale === undefined
    ? unit
    : `${scale.replace(/^[x×*]\s*/i, '')} ${unit}`
}

/** "hour(s)" as "hour". */
function withoutOptionalPlural(word: string): string {
  const singular = word.slice(0, -'(s)'.length)
  return knownUnit(singular) === undefined ? word : singular
}

function unitOfLetter(text: string, words: readonly string[]): string | undefined {
  const letter = UNIT_LETTER.exec(text)?.[1].toLowerCase()
  if (letter === undefined) return undefined
  const hasTimeName = TIME.test(words.join(' ')) || words[0] === 't'
  if (letter !== 'h' && !hasTimeName) return undefined
  if (letter === 'a' && !/[)\]]$/.test(text)) return undefined
  return letter === 'm' ? letter : knownUnit(letter)
}

/** Whether a header puts a factor on its numbers, as "life (thousands)" does. */
export function hasScale(header: string): boolean {
  return SCALE.test(header.slice(0, 200))
}
