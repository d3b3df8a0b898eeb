/** Shows an owner how its data were read and fitted, and the curve that they give. */
import { existsSync } from 'node:fs'
import type { ComponentEntry } from '../../config/components/component-entry.ts'
import { inspectComponent, type Inspection } from '../../config/components/component.ts'
import { MAX_TIMES } from '../../config/times.ts'
import { closest, quote } from '../../config/wording.ts'
import { parseDecimal } from '../../config/yaml/yaml-values.ts'
import { homeAt } from '../../node/home/home.ts'
import { checkedCounts, type ComponentModel } from '../../reliability/component.ts'
import type { Curve } from '../../reliability/curve.ts'
import { InputError } from '../../reliability/input-error.ts'
import { plotText, tableText } from '../curve-text.ts'
import { disclosureText } from '../disclosure-text.ts'
import type { Options } from '../options.ts'
import { formatNumber, formatTable, print, printJson, warn } from '../terminal.ts'

const DEFAULT_STEPS = 100

export async function componentCommand (type: string, options: Options & { chain?: string, times?: string }): Promise<void> {
  const asked = options.times === undefined ? undefined : parseTimes(options.times)
  const entry = await findEntry(type, options)
  const inspection = await inspectComponent(entry)
  const { model, method, smoothing, unit } = inspection.component
  const times = asked ?? timesOver(inspection.span ?? [0, wornOutBy(model)])
  const warnings = [...inspection.component.warnings, ...inspection.component.warningsAt(times)]
  warnings.forEach(warn)
  const curve = curveOf(model, times, entry)
  if (options.json === true) {
    const { totals, parameters, notes, summaries, smoothingShift } = inspection
    printJson({ type, method, smoothing, unit, ...totals, parameters, summaries, smoothingShift: smoothingShift?.(), notes, warnings, ...curve })
    return
  }
  print(`${formatTable(summary(type, entry, inspection))}\n`)
  // Lines between a few chosen times would not be the component's curve.
  if (asked === undefined && times.length > 1) print(`${plotText(curve, unit)}\n`)
  print(tableText(curve, unit, undefined, asked?.length))
  print(`\n${disclosureText(inspection)}`)
}

async function findEntry (type: string, { chain, home }: Options & { chain?: string }): Promise<ComponentEntry> {
  const file = chain ?? homeAt(home).configFile
  if (chain === undefined && !existsSync(file)) {
    throw new InputError('there is no such file', 'Name your folder with --home, make one with "survseal init", or read a chain file with --chain.', { file })
  }
  const { components } = chain === undefined ? (await import('../../config/node-config.ts')).loadNodeConfig(file) : (await import('../../config/chain.ts')).loadChain(file)
  const entry = components.get(type)
  if (entry !== undefined) return entry
  const suggestion = closest(type, components.keys())
  const known = components.size === 0 ? 'Add one.' : `It has ${[...components.keys()].map(quote).join(', ')}.`
  throw new InputError(`"components" has no entry for the type ${quote(type)}`, suggestion === undefined ? known : `Did you mean ${quote(suggestion)}?`, { file })
}

function parseTimes (text: string): number[] {
  const hint = "Write times of at least 0 in the component's unit, with commas between them and no thousands separators: --times 400,1150.5"
  const cells = text.split(',').map(cell => cell.trim())
  if (cells.length > MAX_TIMES) throw new InputError(`--times has ${cells.length} times, and the most is ${MAX_TIMES}`, 'List fewer.')
  return cells.map(cell => {
    const time = parseDecimal(cell)
    // A leading zero is the end of a number such as 1,000.
    if (time === undefined || time < 0 || /^0\d/.test(cell)) throw new InputError(`--times has ${quote(cell)}, which is not a time`, hint)
    return time
  })
}

function timesOver ([first, last]: readonly [number, number]): number[] {
  if (first === last) return [last]
  return Array.from({ length: DEFAULT_STEPS + 1 }, (_, step) => step === DEFAULT_STEPS ? last : first + (last - first) * step / DEFAULT_STEPS)
}

/** The first round time by which 95% of components have failed. */
function wornOutBy (model: ComponentModel): number {
  const round = Array.from({ length: 61 }, (_, power) => [1, 2, 5].map(digit => Number(`${digit}e${power - 30}`))).flat()
  return round.find(time => model.survivorCounts(1, [time])[0][1] <= 0.05) ?? round[round.length - 1]
}

function curveOf (model: ComponentModel, times: readonly number[], entry: ComponentEntry): Curve {
  try {
    const rows = checkedCounts(model, 1, times)
    return { times, survival: rows.map(row => row[1]), failure: rows.map(row => row[0]) }
  } catch (error) {
    throw error instanceof InputError ? error.at(entry.place) : error
  }
}

function summary (type: string, entry: ComponentEntry, { component, file, notes, totals, parameters }: Inspection): string[][] {
  const rows = [['type', type]]
  if (file !== undefined) rows.push(['file', file])
  rows.push(...notes.map((note, index) => [index === 0 ? 'read as' : '', note]), ['unit', component.unit ?? 'not stated'])
  if (totals !== undefined) rows.push(['tested', `${totals.tested}: ${totals.failed} failed, ${totals.withdrawn} withdrawn`])
  rows.push(['method', methodText(entry)])
  if (parameters !== undefined) {
    const label = 'method' in entry && entry.fit === undefined ? 'most probable' : 'parameters'
    rows.push([label, Object.entries(parameters).map(([name, value]) => `${name} ${formatNumber(value, 6)}`).join(', ')])
  }
  return rows
}

function methodText (entry: ComponentEntry): string {
  if ('curve' in entry) return 'curve, with straight lines between its rows'
  if ('distribution' in entry) return `${entry.distribution}, from a data sheet`
  if ('method' in entry) return `${entry.method}, ${entry.fit === 'mle' ? 'maximum likelihood' : 'posterior predictive'}`
  return `nonparametric, prior Beta(${entry.prior.alpha}, ${entry.prior.beta}), smoothing ${entry.smoothing}`
}
