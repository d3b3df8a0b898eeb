/** Everything short of running. */
import { loadStudy, type Study } from '../../config/study.ts'
import { understoodIn } from '../../config/understood.ts'
import { plural } from '../../config/wording.ts'
import { asDesigner } from '../../node/designer/as-designer.ts'
import { homeAt } from '../../node/home/home.ts'
import { makeJob, shapeOf, type Verdict } from '../../node/job.ts'
import { combineErrors, RunError } from '../../node/run-error.ts'
import { cheaperOrder } from '../../protocol/chain-order.ts'
import { predict } from '../../protocol/cost.ts'
import { errorBound } from '../../protocol/fixed-point.ts'
import { bytesByParty, type Plan } from '../../protocol/plan.ts'
import { planRun } from '../../protocol/planner.ts'
import { bitLength, product, SPECIAL_PRIME } from '../../protocol/primes.ts'
import { rowCount } from '../../reliability/signature.ts'
import type { Options } from '../options.ts'
import { tableProgress } from '../progress.ts'
import { understoodText } from '../understood-text.ts'
import { formatBytes, formatNumber, formatSmall, formatTable, print, printJson, warn } from '../terminal.ts'

export async function checkCommand (file: string, options: Options): Promise<void> {
  const study = await loadStudy(file, tableProgress())
  study.warnings.forEach(warn)
  const understood = understoodIn(study)
  const plan = planRun(shapeOf(study))
  const names = study.chain.manufacturers.map(({ name }) => name)
  const cheaper = cheaperOrder(plan)
  const suggestedOrder = cheaper?.order.map(hop => names[hop])
  if (options.json !== true) {
    print(`${understoodText(understood)}\n`)
    print(planText(study, plan))
    if (cheaper !== undefined) print(`\nIn the order ${suggestedOrder?.join(', ')} it would take ${costText(cheaper.plan)}. Your order stands.`)
  }

  const askable = study.chain.manufacturers.some(({ address }) => address !== undefined)
  const verdicts: Verdict[] = askable ? await asDesigner(homeAt(options.home), 'check', makeJob(study), { signal: options.interruption() }) : []
  if (options.json === true) {
    const manufacturers = names.map((name, hop) => ({ name, status: verdicts.at(hop)?.status ?? 'not asked', problem: verdicts.at(hop)?.problem?.message }))
    printJson({ bytes: predict(plan).bytes, errorBound: errorBound(plan.shape), manufacturers, suggestedOrder, design: understood, warnings: study.warnings })
  } else {
    print(askable ? `\n${formatTable(verdicts.map(({ status }, hop) => [names[hop], STATUS_TEXT[status]]))}` : '\nThe chain gives no addresses, so no manufacturer was asked.')
  }
  const problems = verdicts.flatMap(({ problem }) => problem === undefined ? [] : [new RunError(problem.kind, problem.message, problem.hint)])
  const unapproved = names.filter((_, hop) => verdicts.at(hop)?.status === 'needs approval')
  if (unapproved.length > 0) problems.push(new RunError('refused', `${unapproved.join(', ')} would have to approve these terms`, 'Ask with "survseal run"; add --wait to wait for the answer.'))
  if (problems.length > 0) throw combineErrors(problems)
}

const STATUS_TEXT: Record<Verdict['status'], string> = {
  accepts: 'reachable, and would accept',
  'needs approval': 'reachable, and would ask its owner to approve',
  refuses: 'reachable, but would refuse',
  unreachable: 'not reachable, or cannot reach the next'
}

function costText (plan: Plan): string {
  const { bytes, workMs } = predict(plan)
  return `${formatBytes(bytes)} and about ${formatNumber(workMs / 1000, 2)} s of encryption work`
}

function planText ({ chain, made }: Study, plan: Plan): string {
  const parties = ['designer', ...chain.manufacturers.map(({ name }) => name), 'designer']
  const counts = made.flat().map(type => type.count)
  const components = counts.reduce((sum, count) => sum + count)
  const modulusBits = bitLength(product(plan.primes) * SPECIAL_PRIME)
  return formatTable([
    ['table', `${plural(components, 'component')} of ${plural(counts.length, 'type')}${chain.pad.size > 0 ? ', with padding' : ''}; ${plural(rowCount(counts), 'row')} at ${plural(chain.times.length, 'time')}`],
    ['encryption', `BFV at 128-bit security: degree ${plan.degree}, a ${modulusBits}-bit modulus, ${plan.plainPrimes.length} residues`],
    ['error bound', `${formatSmall(errorBound(plan.shape))}, at precision ${chain.precision}`],
    ['predicted', `${costText(plan)}, over all parties`],
    ['first run', `about ${formatNumber(predict(plan).contextMs / 1000, 2)} s more, to prepare the nodes`],
    ...bytesByParty(plan).map((bytes, hop) => [hop === 0 ? 'sent' : '', `${formatBytes(bytes).padStart(8)}  ${parties[hop]} → ${parties[hop + 1]}`])
  ])
}
