/** What the chances of being up and down are called under each measure. */
import type { Measure } from '../reliability/curve.ts'

interface MeasureWords {
  /** These two head the columns of a table. */
  readonly up: string
  readonly down: string
  /** As it stands in a sentence. */
  readonly chanceOfDown: string
}

export const MEASURE_WORDS: Record<Measure, MeasureWords> = {
  survival: { up: 'survival', down: 'failure', chanceOfDown: 'probability of failure' },
  availability: { up: 'availability', down: 'unavailability', chanceOfDown: 'unavailability' },
  probability: { up: 'complement', down: 'probability', chanceOfDown: 'probability' }
}

export const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1)
