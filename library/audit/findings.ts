/** What an auditor should know of a design that the run was truly of. */
import { quote } from '../../config/formats/wording.ts'
import type { LayersStudy, Study, TableStudy } from '../../config/study.ts'
import { tableToEncrypt } from '../../node/job.ts'
import { columnOf } from '../../protocol/table-slots.ts'
import { columnCount } from '../../reliability/bound.ts'
import { swings } from '../../reliability/influence.ts'
import { hasServices } from '../../reliability/service/service.ts'
import { rowCount } from '../../reliability/signature.ts'
import { variesWithTime } from '../../reliability/system-table.ts'
import { formatSmall, timeText } from '../../views/number-text.ts'
import { type Probe, probesOf } from './probes.ts'
import { sharpChanges } from './sharp-changes.ts'
import { weighingsOf } from '../../reliability/layered/weighing.ts'

/**
 * A type that moves the table less than this, beside the type that moves it most, hides nothing.
 */
const NEGLIGIBLE_SHARE = 1e-3
const ROUNDING = 1e-15

interface Column {
  readonly index: number
  readonly time: number
  /** For each type. */
  readonly swings: readonly number[]
}

/** By column, how far each type can move the table. */
function tableSwings({ made, table: system }: TableStudy): (column: number) => number[] {
  const table = tableToEncrypt(system)
  const counts = made.flat().map(({ count }) => count)
  const values = new Float64Array(rowCount(counts))
  const swingsIn = (column: number): number[] => {
    const valueIn = columnOf(table, column)
    for (let row = 0; row < values.length; row++) values[row] = valueIn(row)
    return swings(counts, values)
  }
  const ofAll = variesWithTime(system) ? undefined : swingsIn(0)
  return column => ofAll ?? swingsIn(column)
}

/** Layers have no table to search. A type that has no layer cannot move the curve, and any other may. */
function layersSwings({ made, diagram }: LayersStudy): () => number[] {
  const axes = made.flat()
  const weighings = weighingsOf(axes)
  const used = new Set(
    diagram.layers.flatMap(({ type }) => (type === undefined ? [] : weighings[type]))
  )
  const most = axes.map((_, at) => Number(used.has(at)))
  return () => most
}

/** A bound's are included. Time 0 is left out, as it shows nothing of a test. */
function columnsOf(study: Study): Column[] {
  const { columns } = study
  const timeOf = (column: number): number => columns.times[column % columns.times.length]
  const all = Array.from({ length: columnCount(columns) }, (_, column) => column)
  const telling = all.filter(column => timeOf(column) > 0 || columns.times.length === 1)
  const swingsIn = study.mode === 'table' ? tableSwings(study) : layersSwings(study)
  return telling.map(index => ({ index, time: timeOf(index), swings: swingsIn(index) }))
}

type Remarks = Record<'findings' | 'notes', string[]>

export function findingsIn(study: Study): Remarks {
  const served = probesOf(study, { withServices: true })
  const unserved = hasServices(study.madeAxes) ? probesOf(study, { withServices: false }) : served
  const [uneven, sharp] = [unevenInfluence(study, served), sharpChanges(study, unserved)]
  return {
    findings: [...uneven.findings, ...sharp.findings],
    notes: [...uneven.notes, ...sharp.notes]
  }
}

/** The types that matter to a column in some probe. A type can swing the table and still be drowned. */
function matterInProbes(probes: readonly Probe[], column: number, least: number): number[] {
  return probes.flatMap(({ failure, withPerfect }) => {
    const effects = withPerfect.map(curve => Math.abs(curve[column] - failure[column]))
    const threshold = Math.max(NEGLIGIBLE_SHARE * Math.max(...effects), least)
    return [...effects.keys()].filter(type => effects[type] > threshold)
  })
}

function unevenInfluence(study: Study, probes: readonly Probe[]): Remarks {
  const { manufacturers, precision, unit } = study.chain
  const types = study.made.flatMap((ofOne, hop) =>
    ofOne.map(({ name }) => ({ name: quote(name), maker: manufacturers[hop].name }))
  )
  const columns = columnsOf(study)
  const least = 10 ** -precision / 2
  const bySwing = ({ swings }: Column): number[] =>
    [...swings.keys()].filter(
      type => swings[type] > Math.max(NEGLIGIBLE_SHARE * Math.max(...swings), least)
    )
  const byProbe = ({ index }: Column): number[] => matterInProbes(probes, index, least)

  const swinging = new Set(columns.flatMap(bySwing))
  const idle = types.flatMap(({ name, maker }, type) => {
    if (swinging.has(type)) return []
    const most = Math.max(...columns.map(column => column.swings[type]))
    const how =
      most <= ROUNDING
        ? 'never matters'
        : `hardly matters: it can move the curve by at most ${formatSmall(most)}`
    return [`The type ${name} from ${maker} ${how}.`]
  })

  const remarks: Remarks = { findings: [], notes: [] }
  const isProofTested = study.restorations.some(({ proofTest }) => proofTest !== undefined)
  for (const { name: maker } of manufacturers) {
    const isAlone = (deciders: readonly number[]): boolean =>
      deciders.length > 0 && deciders.every(type => types[type].maker === maker)
    const inTable = columns.filter(column => isAlone(bySwing(column)))
    const decidersOf = inTable.length > 0 ? bySwing : byProbe
    const alone = columns.filter(column => isAlone(decidersOf(column)))
    if (alone.length === 0) continue
    const names = new Set(alone.flatMap(decidersOf).map(type => types[type].name))
    const isAlways = alone.length === columns.length
    const share = ` in ${alone.length} of its ${columns.length} values, the first at ${timeText(alone[0].time, unit)}`
    // Just after a stated test, the parts that it has renewed are as good as perfect.
    const isOfTests = inTable.length === 0 && !isAlways && isProofTested
    remarks[isOfTests ? 'notes' : 'findings'].push(
      `${maker} alone decides the curve${isAlways ? '' : share}, through ${[...names].join(' and ')}. ` +
        `The result shows the designer what ${maker} contributed, with no other manufacturer's data to hide it.`
    )
  }
  return { ...remarks, findings: [...remarks.findings, ...idle] }
}
