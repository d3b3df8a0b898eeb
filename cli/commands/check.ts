import { plural } from '../../config/formats/wording.ts'
import type { Study } from '../../config/study.ts'
import {
  askManufacturers,
  type Coverage,
  coverageOf,
  obstacleIn,
  type Prospect,
  prospectOf
} from '../../library/check.ts'
import { formatNumber, formatSmall, timeText } from '../../library/number-text.ts'
import { evidenceBytes } from '../../node/evidence/files.ts'
import type { Verdict } from '../../node/job.ts'
import { errorBound } from '../../protocol/fixed-point.ts'
import { predict } from '../../protocol/planning/cost.ts'
import { type Plan } from '../../protocol/planning/plan.ts'
import { bytesByParty } from '../../protocol/planning/traffic.ts'
import { bitLength, product, SPECIAL_PRIME } from '../../protocol/planning/primes.ts'
import { rowCount } from '../../reliability/signature.ts'
import type { Options } from '../options.ts'
import { terminalWatcher } from '../progress.ts'
import { formatBytes, formatTable, labelled, print, printJson, warn } from '../terminal.ts'
import { understoodText } from '../understood-text.ts'

export async function checkCommand(file: string, options: Options): Promise<void> {
  const watcher = terminalWatcher(options)
  const prospect = await prospectOf(file, watcher)
  // Printed first, as asking can take a while.
  if (options.json !== true) print(prospectText(prospect))
  const verdicts = await askManufacturers(prospect.study, options.home, watcher)
  const coverage = coverageOf(prospect.study, verdicts)
  if (options.json === true) printJson(fieldsOf(prospect, verdicts, coverage))
  else print(`\n${verdictsText(prospect.study, verdicts)}${coverageText(prospect.study, coverage)}`)
  coverage.warnings.forEach(warn)
  const obstacle = obstacleIn(prospect.study, verdicts)
  if (obstacle !== undefined) throw obstacle
}

function fieldsOf(
  { study, understood, plan, cheaper }: Prospect,
  verdicts: readonly Verdict[],
  coverage: Coverage
): object {
  const manufacturers = study.chain.manufacturers.map(({ name }, hop) => {
    const verdict = verdicts.at(hop)
    return { name, status: verdict?.status ?? 'not asked', problem: verdict?.problem?.message }
  })
  return {
    bytes: predict(plan).bytes,
    evidenceBytes: evidenceBytes(plan, study.chain.times.length),
    errorBound: errorBound(plan.shape),
    manufacturers,
    suggestedOrder: cheaper?.order,
    design: understood,
    ...coverage,
    warnings: [...study.warnings, ...coverage.warnings]
  }
}

function prospectText({ study, understood, plan, cheaper }: Prospect): string {
  const paragraphs = [understoodText(understood), planText(study, plan)]
  if (cheaper !== undefined) {
    const order = cheaper.order.join(', ')
    const cost = costText(cheaper.plan)
    paragraphs.push(`In the order ${order} it would take ${cost}. Your order stands.`)
  }
  return paragraphs.join('\n\n')
}

function verdictsText({ chain }: Study, verdicts: readonly Verdict[]): string {
  if (verdicts.length === 0) return 'The chain gives no addresses, so no manufacturer was asked.'
  return formatTable(
    verdicts.map(({ status }, hop) => [chain.manufacturers[hop].name, STATUS_TEXT[status]])
  )
}

function coverageText({ chain }: Study, { methods }: Coverage): string {
  if (methods.length === 0) return ''
  const until = (time: number | null | undefined): string => {
    if (time === undefined) return 'unknown'
    return time === null ? 'none of the times' : timeText(time, chain.unit)
  }
  const rows = methods.map(entry => [
    entry.manufacturer,
    entry.type,
    entry.method,
    until(entry.supportedUntil),
    until(entry.testedUntil)
  ])
  return `\n\n${formatTable([['from', 'type', 'method', 'supported until', 'tested until'], ...rows])}`
}

const STATUS_TEXT: Record<Verdict['status'], string> = {
  accepts: 'reachable, and would accept',
  'needs approval': 'reachable, and would ask its owner to approve',
  refuses: 'reachable, but would refuse',
  unreachable: 'not reachable, or cannot reach the next'
}

function costText(plan: Plan): string {
  const { bytes, workMs } = predict(plan)
  return `${formatBytes(bytes)} and about ${formatNumber(workMs / 1000, 2)} s of encryption work`
}

function planText({ chain, made }: Study, plan: Plan): string {
  const parties = ['designer', ...chain.manufacturers.map(({ name }) => name), 'designer']
  const counts = made.flat().map(type => type.count)
  const components = counts.reduce((sum, count) => sum + count)
  const modulusBits = bitLength(product(plan.primes) * SPECIAL_PRIME)
  const padding = chain.pad.size > 0 ? ', with padding' : ''
  const contents = `${plural(components, 'component')} of ${plural(counts.length, 'type')}`
  const size = `${plural(rowCount(counts), 'row')} at ${plural(chain.times.length, 'time')}`
  const residues = plan.plainPrimes.length
  const parameters = `degree ${plan.degree}, a ${modulusBits}-bit modulus, ${residues} residues`
  const setupSeconds = formatNumber(predict(plan).contextMs / 1000, 2)
  const sent = bytesByParty(plan).map(
    (bytes, hop) => `${formatBytes(bytes).padStart(8)}  ${parties[hop]} → ${parties[hop + 1]}`
  )
  return formatTable([
    ['table', `${contents}${padding}; ${size}`],
    ['encryption', `BFV at 128-bit security: ${parameters}`],
    ['error bound', `${formatSmall(errorBound(plan.shape))}, at precision ${chain.precision}`],
    ['predicted', `${costText(plan)}, over all parties`],
    ['first run', `about ${setupSeconds} s more, to prepare the nodes`],
    [
      'evidence',
      `${formatBytes(evidenceBytes(plan, chain.times.length))} on disk, with --evidence`
    ],
    ...labelled('sent', sent)
  ])
}
