// The words that a heading may have without changing what its column means.
import { plainWords } from '../../sheets/words.ts'
import { knownUnit, sameUnit } from '../../units.ts'
import {
  anyOf,
  COUNT,
  COUNTED,
  FAILED,
  hasScale,
  STATUS,
  SURVIVED,
  TIME,
  WITHDRAWN
} from './headings.ts'
import { stateOfWord } from './state-words.ts'
import { LIKE_FACTOR, scaleIn } from './time-scale.ts'

export type Subject = 'time' | 'start' | 'date' | 'state' | 'count' | 'share'

const ANYWHERE = anyOf(
  'of in at to the for or and a an is if by on units? items? parts? specimens? samples? ' +
    'components? test tested observed recorded values? data bis zum de la'
)
const AGE = anyOf(
  '[a-z] end stop upper right exit operating operation op run running service use elapsed total ' +
    'until till reading number nf actual tsn break fracture rupture removal fatigue survival ' +
    'follow up state censor censoring cens interval bound limit first found final flight field engine hh mm ss'
)
const DATE = anyOf(
  'dates? datum time service install(ed|ation)? fitted start(ed)? commission(ed|ing) ' +
    'remov(ed|al) dismantl\\w* retired scrapped out replace(d|ment) end(ed)? einbau\\w* ausbau\\w* ausfall\\w*'
)
const START = anyOf(
  'start begin entry lower left from last inspect(ed|ion) seen good pass(ed)? ok known'
)
const SHARE = anyOf(
  '[a-z] surv survival surviving survivor survived reliability unreliability cdf failing ' +
    'probability prob function curve estimated? est share fraction proportion percent(age)? pct ' +
    'per cent mille ppm cum cumulative km kaplan meier time rate zuverlassigkeit fiabilite survie ' +
    '(uberlebens|ausfall)wahrscheinlichkeit prozent 0 1 100 1000 million weibull lognormal exponential'
)
const KNOWN: Readonly<Record<Subject, readonly RegExp[]>> = {
  time: [TIME, AGE, FAILED, WITHDRAWN],
  start: [TIME, AGE, START, SURVIVED],
  date: [DATE, FAILED],
  state: [
    STATUS,
    FAILED,
    WITHDRAWN,
    SURVIVED,
    anyOf('code type final end has was [cen] y true [012]')
  ],
  count: [COUNT, COUNTED, FAILED, WITHDRAWN, anyOf('state new found total censor')],
  share: [SHARE, FAILED]
}
/** Phrases whose words, taken singly, would be doubtful. */
const IDIOMS = /\b(since new|yes no|no yes|[01] (yes|no|false)|no of|log normal)\b/g

/** `unit` is the entry's, which may be any word. */
export function unknownWordsIn(heading: string, subject: Subject, unit?: string): string[] {
  const isAge = subject === 'time' || subject === 'start'
  // A factor is only applied from a heading that says nothing else, and any other has its own warning.
  const isOddFactor = LIKE_FACTOR.test(heading.slice(0, 200)) && !hasScale(heading)
  if (isAge && (scaleIn(heading) !== undefined || (subject === 'time' && isOddFactor))) return []
  const ofUnit = plainWords(unit ?? '').split(' ')
  const isUnit = (word: string): boolean =>
    knownUnit(word) !== undefined || ofUnit.some(own => sameUnit(word, own))
  const isKnown = (word: string): boolean =>
    [ANYWHERE, ...KNOWN[subject]].some(words => words.test(word)) ||
    (isAge && isUnit(word)) ||
    (subject === 'state' && stateOfWord(word) !== undefined)
  const plain = plainWords(heading).replace(IDIOMS, ' ')
  // The curve's reader takes "no failure" for survival.
  const words = (
    subject === 'share' ? plain.replace(/\b(no|not|without) fail/, 'fail') : plain
  ).split(' ')
  return words.filter(word => word !== '' && !isKnown(word))
}
