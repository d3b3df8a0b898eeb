// What the heading of a curve's column says: which quantity it holds, and on what scale.
import { either } from '../../formats/patterns.ts'
import { shareIn, withoutShares } from '../../sheets/factors.ts'
import { plainWords } from '../../sheets/words.ts'

export type Quantity = 'survival' | 'failure'
/** What a column holds in place of the curve. A `level` is the curve at a stated confidence. */
export type Statistic = 'period' | 'rate' | 'limit' | 'level' | 'error' | 'count' | 'transform'

const SURVIVAL = either(
  /^(s|r|s t|r t)$/,
  /\b(surv|survival|surviving|survivor|survived|reliability|zuverlassigkeit|fiabilite|survie)\b/,
  /\b(uberlebenswahrscheinlichkeit|(no|not|without) fail\w*|failure free)\b/
)
const FAILURE = either(
  /^(f|q|f t|q t)$/,
  /\b(failure|failed|failing|unreliability|cdf|ausfallwahrscheinlichkeit)\b/
)
const PERIOD = either(
  /\b(annual\w*|yearly|monthly|weekly|daily|hourly|quarterly|afr|p a)\b/,
  /\b(jahrlich\w*|monatlich\w*|annuel\w*|mensuel\w*|bedingte?|conditionnel\w*)\b/,
  /\b(conditional|cond|given|increment\w*|marginal|interval|non ?cum\w*)\b/,
  /^(delta|period)\b|\b(per|pro|par|je|each)\b(?! (unit|item|part|component|device|piece)\b)/,
  /\b(in|during|this|that|next) (the )?(year|month|week|quarter|period)\b/
)
/** The first match counts. */
const STATISTICS: ReadonlyArray<[Statistic, RegExp]> = [
  ['error', /\b(err|error|se|sd|std|stderr|stdev|deviation|variance)\b/],
  ['limit', /\b(lower|upper|low|high|[lu]c[lb]|(?<!\d )[lu]b|ci|bounds?|limits?|untere|obere)\b/],
  ['rate', /\b(rate|density|pdf|pmf|hazard|cumhaz|intensity|ausfallrate|taux)\b|^(h t|lambda)$/],
  ['count', /\b(number|count|n)\b|^(at risk|events?|censored)$/],
  ['transform', /\b(ln|log|log10|logit|odds)\b(?! (normal|logistic))/],
  ['level', /\b(conf|confidence|cl|percentile|quantile|konfidenz\w*|confiance|(worst|best) case)\b/]
]
/** The 90% of "at 90% confidence". The 100% of "0-100%" is a scale. */
const LEVEL = /(?<![\d.,])\d\d?([.,]\d+)?\s*(%|per ?cent|pct|prozent)/gi
const PER_TIME = /\bper (million|thousand|[\d,. ]+) ?(h|hrs?|hours?|years?|cycles?|km|miles)\b/i
const FACTOR = either(
  /[x×*·/]\s*10|10\s*(\^|\*\*|[⁻²³⁴⁵⁶⁹])|(?<![a-z])\d?e[-−+]\d|\b1e\d/i,
  /‱|\b(ppb|bps?|basis points?|thousandths|millionths)\b/
)

/** -2 for per cent, -3 for per mille and -6 for ppm. */
export const powerIn = (text: string): number | undefined =>
  shareIn(text.slice(0, 200).replace(LEVEL, ' '))

function withoutScale(name: string): string {
  const short = name.slice(0, 200).replace(LEVEL, ' ')
  return PER_TIME.test(short) ? short : withoutShares(short)
}

/** Whether a name has a factor such as 10^-3, which some multiply by and others divide by. */
export const hasFactor = (name: string): boolean => FACTOR.test(withoutScale(name))
export const statesLevel = (name: string): boolean => name.slice(0, 200).search(LEVEL) !== -1

/** By custom F(t) is the distribution, and f(t) its density. */
export const isSmallF = (name: string): boolean => /^f ?\(t\)/.test(name)

export function quantityOf(name: string): Quantity | undefined {
  const words = plainWords(withoutScale(name))
  if (SURVIVAL.test(words)) return 'survival'
  return FAILURE.test(words) ? 'failure' : undefined
}

export function statisticOf(name: string): Statistic | undefined {
  if (isSmallF(name)) return 'rate'
  const bare = withoutScale(name)
  const words = plainWords(bare).replace('survival rate', 'survival')
  const named = STATISTICS.find(([, pattern]) => pattern.test(words))?.[0]
  if (named !== undefined && named !== 'level') return named
  const isOverTime = /\/\s*(1[,. ]?000\s*)?(a|y|yr|years?|jahr|mo|months?|h|hrs?|hours?)\b/i.test(
    bare
  )
  const isCumulative = /(?<!non )\b[ck]um(ul\w*)?\b/.test(words)
  const isPeriod = PERIOD.test(
    words.replace(/confidence interval|as per|per (iec|iso|mil|en|din)\b/, '')
  )
  if ((isPeriod || isOverTime) && !isCumulative) return 'period'
  return statesLevel(name) ? 'level' : named
}
