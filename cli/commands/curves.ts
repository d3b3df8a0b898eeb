/** The three commands that end in a curve. */
import { type Folders, plain, run, saveOutcome, simulate } from '../../library/curves.ts'
import { formatBytes, formatSeconds, formatSmall } from '../../views/number-text.ts'
import { messagesOf, type Outcome } from '../../views/outcome.ts'
import { resultFields } from '../../views/result-fields.ts'
import { curveText } from '../curve-text.ts'
import type { Options } from '../options.ts'
import { terminalWatcher } from '../progress.ts'
import { methodText, shortReachText } from '../../views/method-text.ts'
import type { Headline } from '../../views/headline.ts'
import { headlinesOf } from '../../views/headlines.ts'
import { formatTable, labelled, print, printJson, tell, warn } from '../terminal.ts'

type CurveOptions = Options & Folders

export async function plainCommand(file: string, options: CurveOptions): Promise<void> {
  const outcome = await plain(file, options, terminalWatcher(options))
  await deliver(outcome, options, ['Computed on this machine, with no encryption.'])
}

export async function simulateCommand(
  file: string | undefined,
  options: CurveOptions
): Promise<void> {
  if (file === undefined)
    tell("The bundled example: a car's braking system, with simulated test data.")
  const outcome = await simulate(file, options, terminalWatcher(options))
  const largest = formatSmall(outcome.largestDifference ?? 0)
  const difference = `Largest difference from the unencrypted curve: ${largest}.`
  if (options.json === true) tell(difference)
  await deliver(outcome, options, [runRemark(outcome), difference])
}

export async function runCommand(
  file: string,
  options: CurveOptions & { wait?: boolean }
): Promise<void> {
  const outcome = await run(file, options, terminalWatcher(options))
  await deliver(outcome, options, [runRemark(outcome)])
}

/** Prints first, so that a full disk does not lose a long run. */
async function deliver(
  outcome: Outcome,
  options: CurveOptions,
  remarks: readonly string[]
): Promise<void> {
  if (options.json === true) printJson(resultFields(outcome))
  else show(outcome, remarks)
  // Those about the design were shown in full when it was read.
  outcome.diagnostics.filter(({ severity }) => severity === 'warning').forEach(warn)
  const { evidenceError } = outcome
  if (options.evidence !== undefined && !evidenceError) tell(evidenceText(options.evidence))
  if (options.out !== undefined) {
    await saveOutcome(options.out, outcome)
    tell(`Wrote curve.csv, result.json and report.html in ${options.out}.`)
  }
  if (evidenceError) throw evidenceError
}

const evidenceText = (folder: string): string =>
  `Kept the evidence in ${folder}. It holds your secrets for this run, so whoever reads it can see ` +
  "how the design behaves, and the system's curve. Guard it as you guard the design, and never give it to a manufacturer. " +
  "It shows no more of the manufacturers' data than you know already."

function headlineRows(headline: Headline): string[][] {
  const { name, value, isExtrapolated, bound, remark, caveat } = headline
  const lines = [isExtrapolated === true ? `${value}, extrapolated` : value, bound, remark, caveat]
  return labelled(
    name,
    lines.filter(line => line !== undefined)
  )
}

function show(outcome: Outcome, remarks: readonly string[]): void {
  const { title, supportedUntil, average } = outcome
  const methods = outcome.methods.map(entry => [
    entry.manufacturer,
    entry.type,
    methodText(entry),
    shortReachText(entry, outcome) ?? ''
  ])
  if (title !== undefined) print(`\n${title}`)
  print(`\n${curveText(outcome)}\n`)
  if (supportedUntil !== null || average)
    print(`${formatTable(headlinesOf(outcome).flatMap(headlineRows))}\n`)
  print(`${formatTable(methods)}\n`)
  messagesOf(outcome.diagnostics, 'note').forEach(print)
  remarks.forEach(print)
}

function runRemark({ seconds, bytes, errorBound }: Outcome): string {
  const cost = `Took ${formatSeconds(seconds)} and ${formatBytes(bytes)} in all.`
  return `${cost} Every value is within ${formatSmall(errorBound)} of the unencrypted curve.`
}
