/** The three commands that end in a curve. */
import { curveWarnings } from '../../config/curve-warnings.ts'
import { plainCurve } from '../../config/plain.ts'
import { loadStudy, type LocalType, type Study } from '../../config/study.ts'
import { curveText } from '../curve-text.ts'
import type { Options } from '../options.ts'
import { progressDisplay, tableProgress } from '../progress.ts'
import { methodText, type Outcome, printedFields, type Result } from '../report/outcome.ts'
import { formatBytes, formatSeconds, formatSmall, formatTable, print, printJson, tell, warn } from '../terminal.ts'

type CurveOptions = Options & { readonly out?: string }

async function openStudy (file: string, { out }: CurveOptions): Promise<Study> {
  const study = await loadStudy(file, tableProgress())
  study.warnings.forEach(warn)
  if (out !== undefined) (await import('../report/output-folder.ts')).prepareFolder(out, study.files)
  return study
}

const warnOf = (types: readonly LocalType[]): void => { types.flatMap(type => type.component.warnings).forEach(warn) }

/** Prints first, so that a full disk does not lose a long run. */
async function deliver (study: Study, result: Result & { types?: readonly LocalType[] }, options: CurveOptions, remarks: readonly string[]): Promise<void> {
  const { unit, precision, manufacturers } = study.chain
  // A run orders a manufacturer's types by their counts, which are part of the design.
  const methods = manufacturers.flatMap(({ types }) => types.flatMap(type => result.methods.filter(method => method.type === type)))
  const encrypted = result.errorBound > 0
  const advice = encrypted ? await adviceFor(study, result) : []
  const cautions = curveWarnings(study, result, result.types)
  const outcome = { ...result, methods, unit, precision: encrypted ? precision : undefined, advice, cautions }
  show(outcome, options, remarks)
  cautions.forEach(warn)
  if (advice.length > 0) warn(advice.join(' '))
  if (options.out === undefined) return
  const [{ writeFolder }, { outputFiles }] = await Promise.all([import('../report/output-folder.ts'), import('../report/files.ts')])
  writeFolder(options.out, outputFiles(outcome))
  tell(`Wrote curve.csv, result.json and report.html in ${options.out}.`)
}

async function adviceFor (study: Study, result: Result): Promise<string[]> {
  const [{ precisionAdvice }, { shapeOf }] = await Promise.all([import('../report/precision-advice.ts'), import('../../node/job.ts')])
  return precisionAdvice(result, shapeOf(study), study.chain.unit)
}

function show (outcome: Outcome, options: Options, remarks: readonly string[]): void {
  if (options.json === true) {
    printJson(printedFields(outcome))
    return
  }
  print(`\n${curveText(outcome, outcome.unit, outcome.precision)}\n`)
  print(`${formatTable(outcome.methods.map(entry => [entry.manufacturer, entry.type, methodText(entry)]))}\n`)
  remarks.forEach(print)
}

const runRemark = ({ seconds, bytes, errorBound }: Result): string =>
  `Took ${formatSeconds(seconds)} and ${formatBytes(bytes)} in all. Every value is within ${formatSmall(errorBound)} of the unencrypted curve.`

export async function plainCommand (file: string, options: CurveOptions): Promise<void> {
  const began = performance.now()
  const study = await openStudy(file, options)
  const { curve, types } = await plainCurve(study)
  warnOf(types)
  const methods = study.chain.manufacturers.flatMap(({ name: manufacturer, types: made }) =>
    types.filter(type => made.includes(type.name)).map(({ name: type, component: { method, smoothing } }) => ({ type, manufacturer, method, smoothing })))
  await deliver(study, { ...curve, types, methods, hops: [], errorBound: 0, bytes: 0, seconds: (performance.now() - began) / 1000 }, options, ['Computed on this machine, with no encryption.'])
}

export async function simulateCommand (file: string | undefined, options: CurveOptions): Promise<void> {
  const [{ simulate }, { exampleChain }] = await Promise.all([import('../../simulations/simulate.ts'), import('../../simulations/examples.ts')])
  if (file === undefined) tell("The bundled example: a car's braking system, with simulated test data.")
  const study = await openStudy(file ?? exampleChain('braking'), options)
  tell(`Starting ${study.made.length + 1} nodes on this machine, one for each party.`)
  const result = await simulate(study, { signal: options.interruption(), onEvent: progressDisplay(), onWarning: warn })
  const difference = `Largest difference from the unencrypted curve: ${formatSmall(result.largestDifference)}.`
  if (options.json === true) tell(difference)
  await deliver(study, result, options, [runRemark(result), difference])
}

export async function runCommand (file: string, options: CurveOptions & { wait?: boolean }): Promise<void> {
  const [{ homeAt }, { makeJob }, { asDesigner }] = await Promise.all([import('../../node/home/home.ts'), import('../../node/job.ts'), import('../../node/designer/as-designer.ts')])
  const study = await openStudy(file, options)
  const result = await asDesigner(homeAt(options.home), 'run', { ...makeJob(study), wait: options.wait }, { signal: options.interruption(), onEvent: progressDisplay() })
  await deliver(study, result, options, [runRemark(result)])
}
