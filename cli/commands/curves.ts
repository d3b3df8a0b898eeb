/** The three commands that end in a curve. */
import { resolve, sep } from 'node:path'
import { notesOf } from '../../library/cautions.ts'
import { plain, run, simulate } from '../../library/curves.ts'
import { formatSmall } from '../../library/number-text.ts'
import { type Outcome, warningsOf } from '../../library/outcome.ts'
import { resultFields } from '../../library/result-fields.ts'
import { curveUntil } from '../../library/shown-curve.ts'
import type { Watcher } from '../../library/watcher.ts'
import { InputError } from '../../reliability/input-error.ts'
import { curveText } from '../curve-text.ts'
import type { Options } from '../options.ts'
import { terminalWatcher } from '../progress.ts'
import { methodText, shortReachText } from '../report/fields.ts'
import { type Headline, headlinesOf } from '../report/headlines.ts'
import {
  formatBytes,
  formatSeconds,
  formatTable,
  labelled,
  print,
  printJson,
  tell,
  warn
} from '../terminal.ts'

type CurveOptions = Options & { readonly out?: string; readonly evidence?: string }

export async function plainCommand(file: string, options: CurveOptions): Promise<void> {
  const outcome = await plain(file, watcherFor(options))
  await deliver(outcome, options, ['Computed on this machine, with no encryption.'])
}

export async function simulateCommand(
  file: string | undefined,
  options: CurveOptions
): Promise<void> {
  if (file === undefined)
    tell("The bundled example: a car's braking system, with simulated test data.")
  const outcome = await simulate(file, options, watcherFor(options))
  const largest = formatSmall(outcome.largestDifference ?? 0)
  const difference = `Largest difference from the unencrypted curve: ${largest}.`
  if (options.json === true) tell(difference)
  await deliver(outcome, options, [runRemark(outcome), difference])
}

export async function runCommand(
  file: string,
  options: CurveOptions & { wait?: boolean }
): Promise<void> {
  const outcome = await run(file, options, watcherFor(options))
  await deliver(outcome, options, [runRemark(outcome)])
}

function watcherFor(options: CurveOptions): Watcher {
  const { out, evidence } = options
  if (
    out !== undefined &&
    evidence !== undefined &&
    `${resolve(out)}${sep}`.startsWith(`${resolve(evidence)}${sep}`)
  )
    throw new InputError(
      '--out would put the report among the secrets of --evidence',
      'Give each a folder of its own.',
      { file: out }
    )
  return {
    ...terminalWatcher(options),
    onStudy: async ({ files }) => {
      if (out === undefined) return
      const { prepareFolder } = await import('../report/output-folder.ts')
      prepareFolder(out, files)
    }
  }
}

/** Prints first, so that a full disk does not lose a long run. */
async function deliver(
  outcome: Outcome,
  options: CurveOptions,
  remarks: readonly string[]
): Promise<void> {
  if (options.json === true) printJson(resultFields(outcome))
  else show(outcome, remarks)
  warningsOf(outcome).forEach(warn)
  if (options.evidence !== undefined) tell(evidenceText(options.evidence))
  if (options.out === undefined) return
  const { writeFolder } = await import('../report/output-folder.ts')
  const { outputFiles } = await import('../report/files.ts')
  writeFolder(options.out, outputFiles(outcome))
  tell(`Wrote curve.csv, result.json and report.html in ${options.out}.`)
}

const evidenceText = (folder: string): string =>
  `Kept the evidence in ${folder}. It holds this run's secret key, so whoever reads it can see ` +
  "the design's survival signature and the system's curve. Guard it as you guard the design. " +
  "It shows no more of the manufacturers' data than you know already."

function headlineRows({ name, value, isExtrapolated, bound, remark }: Headline): string[][] {
  const lines = [isExtrapolated === true ? `${value}, extrapolated` : value, bound, remark]
  return labelled(
    name,
    lines.filter(line => line !== undefined)
  )
}

function show(outcome: Outcome, remarks: readonly string[]): void {
  const { title, supportedUntil } = outcome
  const methods = outcome.methods.map(entry => [
    entry.manufacturer,
    entry.type,
    methodText(entry),
    shortReachText(entry, outcome) ?? ''
  ])
  if (title !== undefined) print(`\n${title}`)
  print(`\n${curveText(curveUntil(outcome, supportedUntil), outcome)}\n`)
  if (supportedUntil !== null) print(`${formatTable(headlinesOf(outcome).flatMap(headlineRows))}\n`)
  print(`${formatTable(methods)}\n`)
  notesOf(outcome).forEach(print)
  remarks.forEach(print)
}

function runRemark({ seconds, bytes, errorBound }: Outcome): string {
  const cost = `Took ${formatSeconds(seconds)} and ${formatBytes(bytes)} in all.`
  return `${cost} Every value is within ${formatSmall(errorBound)} of the unencrypted curve.`
}
