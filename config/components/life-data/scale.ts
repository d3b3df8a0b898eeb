// The factor that a header or a cell format puts on its numbers.
import { either } from '../../formats/patterns.ts'
import { knownUnit } from '../../units.ts'

const PREFIXED = /\b(k|kilo|M|[Mm]ega|Kilo|K)(h|hrs?|hours?|cycles?|cyc|revs?|miles)\b/g
const FILLER = /^(times?|life|lifetime|age|duration|to|at|of|in|failure|test|operating|end|run)$/i
const FACTORS: ReadonlyArray<readonly [RegExp, number]> = [
  [/^(hundred|100)$/i, 100],
  [/^(k|kilo|thousand|thou|tsd|tausend|1?000|1k)$/i, 1e3],
  [/^M$/, 1e6],
  [/^(mega|million|millionen|mio|mn|1000000)$/i, 1e6]
]

const LIKE_FACTOR = either(
  /[x×*/^]\s*\d|10\s*[-⁻]/iu,
  /[([]\s*[\d.]+\s*\p{L}*\s*[)\]]/u,
  /\b(k|mil|mill|hundreds?|tens|thousands?|millions?)\b/
)

export interface Scaled {
  readonly factor: number
  readonly unit: string | undefined
}

/** Only for a text that says nothing else: "Cycles (k)" has a factor, and "Hours (1000 h test)" none. */
export function scaleIn(text: string): Scaled | undefined {
  const spaced = text.slice(0, 200).replaceAll('_', ' ').replace(PREFIXED, '$1 $2')
  const words = spaced.replace(/[,.' ](?=000)/g, '').split(/[\s()[\],./×*']+/)
  const isUnit = (word: string): boolean =>
    (word.length > 1 || word === 'h') && knownUnit(word) !== undefined
  const units = new Set(words.filter(isUnit).map(knownUnit))
  const rest = words.filter(word => !isUnit(word) && !FILLER.test(word))
  // "Hours (1000 h test)" and "1000 h test time" give the length of the test.
  if (units.size > 1 || /\d\s*\p{L}+\s+(test|run)/iu.test(text)) return undefined
  const written = rest
    .join('')
    .replace(/^x|x$/i, '')
    .replace(/s$/, '')
    .replace('³', '^3')
    .replace('⁶', '^6')
  const power = /^(?:10\^|1e\+?)(\d)$/i.exec(written)?.[1]
  const factor =
    power === undefined
      ? FACTORS.find(([pattern]) => pattern.test(written))?.[1]
      : 10 ** Number(power)
  const [unit] = units
  // Alone, M could be minutes, months or miles.
  if (factor === undefined || (written === 'M' && unit === undefined)) return undefined
  return { factor, unit }
}

/** Whether a header has something beside its unit that could be a factor. */
export function hintsAtScale(header: string): boolean {
  return LIKE_FACTOR.test(header.slice(0, 200))
}
