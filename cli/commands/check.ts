import { plural } from '../../config/formats/wording.ts'
import { type Check, check, type LocalCheck, obstacleIn } from '../../library/check.ts'
import { designRows } from '../../library/design-rows.ts'
import type { Forecast, RunCost } from '../../library/forecast.ts'
import { diagnosticText, isWarning } from '../../reliability/diagnostic.ts'
import { diagnosticFields } from '../../views/diagnostic-fields.ts'
import { formatBytes, formatNumber, formatSmall, timeText } from '../../views/number-text.ts'
import type { Options } from '../options.ts'
import { terminalWatcher } from '../progress.ts'
import { formatTable, labelled, print, printJson, warn } from '../terminal.ts'

const STATUS_TEXT = {
  accepts: 'reachable, and would accept',
  'needs approval': 'reachable, and would ask its owner to approve',
  refuses: 'reachable, but would refuse',
  unreachable: 'not reachable, or cannot reach the next',
  'not asked': 'not asked'
}

export async function checkCommand(file: string, options: Options): Promise<void> {
  const checked = await check(file, options, {
    ...terminalWatcher(options),
    onLocalCheck: local => {
      if (options.json !== true) print(localText(local))
    }
  })
  if (options.json === true) printJson(fieldsOf(checked))
  else print(`\n${manufacturersText(checked)}${methodsText(checked)}`)
  checked.methodWarnings.forEach(warn)
  const obstacle = obstacleIn(checked)
  if (obstacle !== undefined) throw obstacle
}

function fieldsOf(checked: Check): object {
  const { design, forecast, manufacturers, reach, methods } = checked
  const diagnostics = [...checked.inputWarnings, ...checked.methodWarnings]
  return {
    mode: forecast.mode,
    bytes: forecast.bytes,
    evidenceBytes: forecast.evidenceBytes,
    proofs: forecast.proofs,
    unpaddedBytes: forecast.unpadded?.bytes,
    errorBound: forecast.errorBound,
    manufacturers: manufacturers.map(entry => ({ ...entry, problem: entry.problem?.message })),
    suggestedOrder: forecast.cheaper?.order,
    design,
    ...reach,
    methods,
    warnings: diagnostics.filter(isWarning).map(diagnosticText),
    diagnostics: diagnostics.map(diagnosticFields)
  }
}

function localText({ design, forecast, unit }: LocalCheck): string {
  const { cheaper } = forecast
  const reading = designRows(design, unit).flatMap(([label, lines]) => labelled(label, lines))
  const paragraphs = [formatTable(reading), forecastText(forecast)]
  if (cheaper !== undefined) {
    const order = cheaper.order.join(', ')
    paragraphs.push(`In the order ${order} it would take ${costText(cheaper)}. Your order stands.`)
  }
  return paragraphs.join('\n\n')
}

function manufacturersText({ manufacturers }: Check): string {
  if (manufacturers.every(({ status }) => status === 'not asked'))
    return 'The chain gives no addresses, so no manufacturer was asked.'
  return formatTable(manufacturers.map(({ name, status }) => [name, STATUS_TEXT[status]]))
}

function methodsText({ methods, unit }: Check): string {
  if (methods.length === 0) return ''
  const until = (time: number | null | undefined): string => {
    if (time === undefined) return 'unknown'
    return time === null ? 'none of the times' : timeText(time, unit)
  }
  const rows = methods.map(entry => [
    entry.manufacturer,
    entry.type,
    entry.method,
    until(entry.supportedUntil),
    until(entry.testedUntil)
  ])
  const headings = ['from', 'type', 'method', 'supported until', 'tested until']
  return `\n\n${formatTable([headings, ...rows])}`
}

function costText({ bytes, workMs }: RunCost): string {
  return `${formatBytes(bytes)} and about ${formatNumber(workMs / 1000, 2)} s of encryption work`
}

function forecastText(forecast: Forecast): string {
  const {
    secret,
    precision,
    errorBound,
    setupMs,
    evidenceBytes,
    hops,
    unpadded,
    proofs = []
  } = forecast
  const padding = secret.isPadded ? ', with padding' : ''
  const contents = `${plural(secret.components, 'component')} of ${plural(secret.types, 'type')}`
  const size = `${forecast.size} at ${plural(secret.times, 'time')}`
  const sent = hops.map(
    ({ from, to, bytes }) => `${formatBytes(bytes).padStart(8)}  ${from} → ${to}`
  )
  return formatTable([
    [forecast.mode, `${contents}${padding}; ${size}`],
    ['encryption', `128-bit security (for specialists: ${forecast.encryption})`],
    ['error bound', `${formatSmall(errorBound)}, at precision ${precision}`],
    ['predicted', `${costText(forecast)}, over all parties`],
    ...labelled('without "pad"', unpadded ? [costText(unpadded)] : []),
    ['first run', `about ${formatNumber(setupMs / 1000, 2)} s more, to prepare the nodes`],
    ['evidence', `${formatBytes(evidenceBytes)} on disk, with --evidence`],
    ...labelled(
      'proofs',
      proofs.map(({ name, bytes }) => `${formatBytes(bytes).padStart(8)}  on the disk of ${name}`)
    ),
    ...labelled('sent', sent)
  ])
}
