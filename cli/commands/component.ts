/** Shows an owner how its data were read and fitted, and the curve that they give. */
import { quote } from '../../config/formats/wording.ts'
import { parseDecimal } from '../../config/formats/yaml/yaml-values.ts'
import { MAX_TIMES } from '../../protocol/planning/plan.ts'
import { diagnosticText, isWarning } from '../../reliability/diagnostic.ts'
import { InputError } from '../../reliability/input-error.ts'
import { fitFields } from '../../views/component/fits.ts'
import { diagnosticFields } from '../../views/diagnostic-fields.ts'
import { curveUntil } from '../../views/shown-curve.ts'
import { componentFacts } from '../../views/component/facts.ts'
import { componentTable, fitsText, reachRows } from '../component-text.ts'
import { plotText } from '../curve-text.ts'
import { disclosureText } from '../disclosure-text.ts'
import { type ComponentReport, reportComponent } from '../../library/component.ts'
import type { Options } from '../options.ts'
import { formatTable, print, printJson, tell, warn } from '../terminal.ts'

export interface ComponentFlags {
  readonly chain?: string
  readonly times?: string
  readonly out?: string
  readonly declare?: boolean
  readonly yes?: boolean
}

export async function componentCommand(
  type: string,
  options: Options & ComponentFlags
): Promise<void> {
  if (options.yes && !options.declare)
    throw new InputError(
      '--yes answers the question of --declare',
      'Add --declare, or leave it out.'
    )
  if (options.declare) {
    const { declareCommand } = await import('./declare.ts')
    await declareCommand(type, options)
    if (!options.json && options.out === undefined) return
  }
  const asked = options.times === undefined ? undefined : parseTimes(options.times)
  const report = await reportComponent(type, { ...options, times: asked })
  if (!options.declare) report.diagnostics.forEach(warn)
  if (options.json === true) printJson({ type, ...fieldsOf(report) })
  else if (!options.declare) printReport(type, report, asked === undefined)
  if (report.page !== undefined)
    tell(`Wrote ${report.page}. It is for you alone: do not send it to a designer.`)
}

function printReport(type: string, report: ComponentReport, isWholeCurve: boolean): void {
  const { entry, summary, curve, reach, fits } = report
  print(`${formatTable([...componentFacts(type, entry, summary), ...reachRows(report)])}\n`)
  if (fits !== undefined) print(`${fitsText(fits, entry)}\n`)
  const supported = curveUntil(curve, reach.supportedUntil)
  // Lines between a few chosen times would not be the component's curve.
  if (isWholeCurve && supported.times.length > 1) print(`${plotText(supported, summary.unit)}\n`)
  print(componentTable(report))
  print(`\n${disclosureText(summary)}`)
}

function fieldsOf({ summary, curve, reach, diagnostics, fits }: ComponentReport): object {
  const { method, smoothing, unit, totals, parameters, notes, summaries } = summary
  const { intervalFailures, lateEntries, conditionalOn, smoothingShift } = summary
  return {
    method,
    smoothing,
    unit,
    ...totals,
    intervalFailures,
    lateEntries,
    conditionalOn,
    parameters,
    summaries,
    smoothingShift,
    reading: summary.reading,
    fits: fits?.map(fitFields),
    notes,
    warnings: diagnostics.filter(isWarning).map(diagnosticText),
    diagnostics: diagnostics.map(diagnosticFields),
    ...curve,
    ...reach
  }
}

function parseTimes(text: string): number[] {
  const hint =
    "Write times of at least 0 in the component's unit, with commas between them " +
    'and no thousands separators: --times 400,1150.5'
  const cells = text.split(',').map(cell => cell.trim())
  if (cells.length > MAX_TIMES)
    throw new InputError(
      `--times has ${cells.length} times, and the most is ${MAX_TIMES}`,
      'List fewer.'
    )
  return cells.map(cell => {
    const time = parseDecimal(cell)
    // A leading zero is the end of a number such as 1,000.
    if (time === undefined || time < 0 || /^0\d/.test(cell))
      throw new InputError(`--times has ${quote(cell)}, which is not a time`, hint)
    return time
  })
}
