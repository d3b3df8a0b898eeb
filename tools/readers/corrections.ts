/** Each way in which today's readers are meant to differ from the last release's. */
import type { Outcome } from './outcomes.ts'
import type { Sample } from './spread.ts'

export interface Difference extends Pick<Sample, 'traits'> {
  readonly reader: Sample['reader'] | 'design'
  readonly before: Outcome
  readonly after: Outcome
}

interface Correction {
  readonly what: string
  readonly explains: (difference: Difference) => boolean
}

const has = ({ traits }: Difference, pattern: RegExp): boolean =>
  traits.some(trait => pattern.test(trait))

export const CORRECTIONS: readonly Correction[] = [
  {
    what: "A factor on a curve's times is applied, or warned of, as in life data",
    explains: found =>
      found.reader === 'curve' && has(found, /\(k\)|^[kM]cycles|x\d|thousands\)|10\^6|1000 h/)
  },
  {
    what: 'A curve takes lines under "ignore", as life data do',
    explains: found =>
      found.reader === 'curve' && has(found, /^ignore a line/) && found.before.verdict === 'refuses'
  },
  {
    what: 'A signature may have a drawn line or its header again, as other sheets may',
    explains: found =>
      found.reader === 'signature' &&
      has(found, /^(drawn line|header again)/) &&
      found.before.verdict === 'refuses'
  },
  {
    what: 'A design may have services, and a Galileo file',
    explains: ({ reader, before, after }) =>
      reader === 'design' && before.verdict === 'refuses' && after.verdict !== 'refuses'
  },
  {
    what: 'What is left over gives a warning, and the values are the same',
    explains: ({ before, after }) => after.verdict === 'warns' && before.digest === after.digest
  },
  {
    what: 'A stray column or an ordinary heading no longer blocks a sheet',
    explains: ({ reader, before, after }) =>
      reader === 'life data' && before.verdict === 'refuses' && after.verdict !== 'refuses'
  },
  {
    what: 'The length of a work order is not taken for a lifetime',
    explains: found => found.after.verdict === 'refuses' && has(found, /^work order/i)
  },
  {
    what: 'Rows with a label beside their dates are not skipped as footnotes',
    explains: found =>
      found.reader === 'life data' && found.before.verdict === 'warns' && has(found, /install/i)
  },
  {
    what: "A parts list's first column may number its rows, as in other sheets",
    explains: ({ reader, before, after, traits }) =>
      reader === 'parts list' && before.digest === after.digest && /^(Duty|MTTR)/.test(traits[3])
  }
]
