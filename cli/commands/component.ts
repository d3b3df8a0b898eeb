/** Shows an owner how its data were read and fitted, and the curve that they give. */
import { quote } from '../../config/formats/wording.ts'
import { parseDecimal } from '../../config/formats/yaml/yaml-values.ts'
import { MAX_TIMES } from '../../protocol/planning/plan.ts'
import { InputError } from '../../reliability/input-error.ts'
import { componentFacts } from '../component-facts.ts'
import { componentTable, reachRows, supportedPart } from '../component-text.ts'
import { plotText } from '../curve-text.ts'
import { disclosureText } from '../disclosure-text.ts'
import { examineComponent } from '../../library/component.ts'
import type { Options } from '../options.ts'
import { formatTable, print, printJson, warn } from '../terminal.ts'

export async function componentCommand(
  type: string,
  options: Options & { chain?: string; times?: string }
): Promise<void> {
  const asked = options.times === undefined ? undefined : parseTimes(options.times)
  const { entry, inspection, curve, reach, warnings } = await examineComponent(type, {
    ...options,
    times: asked
  })
  const { method, smoothing, unit } = inspection.component
  warnings.forEach(warn)
  if (options.json === true) {
    const { totals, parameters, notes, summaries, smoothingShift } = inspection
    const { intervalFailures, lateEntries, conditionalOn } = inspection
    printJson({
      type,
      method,
      smoothing,
      unit,
      ...totals,
      intervalFailures,
      lateEntries,
      conditionalOn,
      parameters,
      summaries,
      smoothingShift: smoothingShift?.(),
      notes,
      warnings,
      ...curve,
      ...reach
    })
    return
  }
  const facts = [
    ...componentFacts(type, entry, inspection),
    ...reachRows(inspection.component, reach)
  ]
  print(`${formatTable(facts)}\n`)
  const supported = supportedPart(curve, reach)
  // Lines between a few chosen times would not be the component's curve.
  if (asked === undefined && supported.times.length > 1) print(`${plotText(supported, unit)}\n`)
  print(componentTable(inspection.component, curve, asked?.length))
  print(`\n${disclosureText(inspection)}`)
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
