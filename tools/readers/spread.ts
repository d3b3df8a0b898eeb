/** Sheets made from a seed: a spread of headings, units, separators and layouts for each reader. */
import fc from 'fast-check'

export interface Sample {
  readonly reader: 'life data' | 'curve' | 'parts list' | 'signature'
  readonly text: string
  /** The keys of its entry. */
  readonly keys: Readonly<Record<string, unknown>>
  /** What went into it, by which a difference is explained. */
  readonly traits: readonly string[]
}

type Cells = ReadonlyArray<string | number>
/** A heading, and the cells that repeat down its column. */
type Column = readonly [heading: string, cells: Cells]

const split = (text: string): string[] => text.split('|')
const columns = (headings: string, ...choices: Cells[]): Column[] =>
  split(headings).flatMap(heading => choices.map((cells): Column => [heading, cells]))

const TIME_HEADINGS =
  'time|Hours|Time (h)|t|Age [days]|Cycles|life_km|TTF|Betriebsstunden|x|Operating hours|Year|' +
  'Cycles (k)|kcycles|Cycles (x1000)|Life (thousands)|Cycles (10^6)|Mcycles|Time (1000 h)|' +
  'Hours (x50)|Hours (1000 h test)|log(hours)|# time|Failure time (h)'
const LIFE_TIMES = columns(
  TIME_HEADINGS,
  [120, 340.5, 410, 566.25, 900, 1210],
  [17.88, 28.92, 33, 41.52, 42.12, 45.6],
  [120, '340+', 410, '>500', 900, 950]
)
const STATES = [
  ...columns('State|Status|Type|F/S', split('F|F|S|F|S|S'), split('Failed|Running|Complete')),
  ...columns('failed|Censored|event|status|Failures', [1, 1, 0, 1, 0, 0], split('yes|no|yes'))
]
const EXTRAS = [
  ...columns('Serial|Unit|', split('U1|U2|U3|U4|U5|U6'), [1, 2, 3, 4, 5, 6]),
  ...columns('Qty|No.|n|Suspended', [1, 2, 1, 7, 1, 40], [3]),
  ...columns('Temp (°C)|Rig|Notes', [85, 85, 150], split('a|b'), split('|leak|')),
  ...columns('Entry age|Last inspected|Start', [0, 10, 5, 0, 15, 2]),
  ...columns('Unit', ['h'])
]
const CURVE_TIMES = columns(TIME_HEADINGS, [0, 10, 25.5, 100, 200, 1000], [1, 2, 3, 4, 5, 6])
const SHARES = [
  ...columns('survival|R(t)|Reliability at 90% confidence', [1, 0.99, 0.9, 0.75, 0.5, 0.1]),
  ...columns(
    'Survival (%)|Reliability',
    [100, 99.9, 90, 75, 50, 10],
    split('100%|99%|9%|8%|7%|1%')
  ),
  ...columns(
    'failure|F(t)|f(t)|Failure (ppm)|Failure [‰]|Annual failure',
    [0, 0.01, 0.1, 0.2, 0.5, 1]
  )
]
const NAMES = columns('Name|Ref|Tag|Thing', split('P1|P2|P3|P4|P5|P6'))
const LAWS = [
  ...columns('FIT|Rate (per 10^6 h)|λ (×10⁻⁶/h)|λDU (FIT)|Rate (%/1000 h)|Rate', [50, 2.5, 700]),
  ...columns('MTBF (h)|MTTF (years)|MTBF (kh)|MTBF|MTTF (million h)', [50000, 12.5, 800]),
  ...columns('Probability|PFD|Probability (%)|Probability (ppm)', [0.003, 0.02]),
  ...columns('Rate|MTBF', split('50 FIT|2 fpmh'), split('2 years|50k h'))
]
const PART_EXTRAS = [
  ...columns('Qty|Item|Duty|MTTR (h)|Price', [1], [1, 2, 3, 4, 5, 6]),
  ...columns('Supplier|Unit|Remark', ['Acme'], ['FIT'], split('hours|'))
]
const SIGNATURE: Column[] = [
  ['A', [0, 0, 1, 1, 2, 2]],
  ['B', [0, 1]]
]
const PROBABILITIES = columns(
  'Probability|probability',
  [0, 0, 0, 0.5, 0.25, 1],
  split('0|0|0|1/2|25%|1')
)
const SIGNATURE_EXTRAS = columns('|X|Remarks', [1, 2, 3, 4, 5, 6], split('|checked|'))
const ROWS = 6
const AS_STATED = 'as stated'
const UNITS = { cycles: /cycles/i, days: /days/, km: /km/, years: /Year/ }

/** Each changes the lines of a sheet, whose first is the header. */
const LAYOUTS: Record<string, (lines: string[], delimiter: string) => string[]> = {
  plain: lines => lines,
  title: lines => ['Bearing report, rig 2', '', ...lines],
  'sample size above': (lines, delimiter) => [`Sample size${delimiter}50`, ...lines],
  comment: lines => lines.toSpliced(3, 0, '# checked'),
  'no header': lines => lines.slice(1),
  'row of units': (lines, delimiter) => lines.toSpliced(1, 0, `[h]${delimiter}-`),
  'drawn line': lines => lines.toSpliced(1, 0, '------'),
  'header again': lines => lines.toSpliced(4, 0, lines[0]),
  'second title': lines => lines.toSpliced(4, 0, '', 'Part B', lines[0]),
  total: (lines, delimiter) => [...lines, `Total${delimiter}99`],
  footnote: lines => [...lines, 'Source: rig 2'],
  'factor in a footnote': lines => [...lines, 'Values in thousands'],
  indented: (lines, delimiter) => lines.map(line => delimiter + line)
}
const STYLES = [
  { name: 'commas', delimiter: ',', mark: '.' },
  { name: 'semicolons', delimiter: ';', mark: ',' },
  { name: 'tabs', delimiter: '\t', mark: '.' }
]

const oneOf = <T>(choices: readonly T[]): fc.Arbitrary<T> => fc.constantFrom(...choices)

function sheets(
  reader: Sample['reader'],
  needed: Array<fc.Arbitrary<Column | undefined>>,
  extras: Column[],
  units: Array<string | undefined>
): fc.Arbitrary<Sample> {
  const chosen = fc
    .tuple(fc.tuple(...needed), fc.array(oneOf(extras), { maxLength: 2 }))
    .map(both => both.flat().filter(column => column !== undefined))
    .chain(all => fc.shuffledSubarray(all, { minLength: all.length }))
  const layout = oneOf(['plain', 'plain', 'plain', ...Object.keys(LAYOUTS)])
  const choice = oneOf(['none', 'none', 'none', 'ignore a line', 'ignore a column'])
  const parts = fc.tuple(chosen, layout, oneOf(STYLES), oneOf(units), choice)
  return parts.map(([all, layoutName, { name, delimiter, mark }, unit, choiceName]) => {
    const cell = (value: string | number): string =>
      typeof value === 'number' ? String(value).replace('.', mark) : value
    const rows = Array.from({ length: ROWS }, (_, row) =>
      all.map(([, cells]) => cell(cells[row % cells.length]))
    )
    const headings = all.map(([heading]) => heading)
    const lines = [headings, ...rows].map(cells => cells.join(delimiter))
    const text = `${LAYOUTS[layoutName](lines, delimiter).join('\n')}\n`
    const takesKeys = reader === 'life data' || reader === 'curve'
    const ignore = { 'ignore a line': ['line 6'], 'ignore a column': ['column C'] }[choiceName]
    // Most entries have the unit of their heading, as most real ones do.
    const stated = Object.entries(UNITS).find(([, pattern]) =>
      headings.some(one => pattern.test(one))
    )
    const keys = {
      unit: unit === AS_STATED ? (stated?.[0] ?? 'hours') : unit,
      ignore: takesKeys ? ignore : undefined
    }
    return {
      reader,
      text,
      keys,
      traits: [layoutName, name, takesKeys ? choiceName : 'none', ...headings]
    }
  })
}

export function spread(each: number, seed: number): Sample[] {
  const units = [...Array<string>(7).fill(AS_STATED), '1000 cycles', 'hours', undefined]
  const states = fc.option(oneOf(STATES), { nil: undefined, freq: 4 })
  const types = SIGNATURE.map(column => fc.constant(column))
  return [
    sheets('life data', [oneOf(LIFE_TIMES), states], EXTRAS, units),
    sheets('curve', [oneOf(CURVE_TIMES), oneOf(SHARES)], EXTRAS, units),
    sheets('parts list', [oneOf(NAMES), oneOf(LAWS)], PART_EXTRAS, ['hours', 'years', undefined]),
    sheets('signature', [...types, oneOf(PROBABILITIES)], SIGNATURE_EXTRAS, [undefined])
  ].flatMap(samples => fc.sample(samples, { numRuns: each, seed, unbiased: true }))
}
