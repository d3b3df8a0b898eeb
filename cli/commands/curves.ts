/** The three commands that end in a curve. */
import { plainCurve } from '../../config/plain.ts'
import { loadLocalTypes, loadStudy, type LocalType, type Study } from '../../config/study.ts'
import type { RunResult } from '../../node/job.ts'
import { curveText } from '../curve-text.ts'
import type { Options } from '../options.ts'
import { progressDisplay } from '../progress.ts'
import { formatBytes, formatSeconds, formatSmall, formatTable, print, printJson, tell, warn } from '../terminal.ts'

type Result = Omit<RunResult, 'hops'>

async function openStudy (file: string): Promise<Study> {
  const study = await loadStudy(file)
  study.warnings.forEach(warn)
  return study
}

const warnOf = (types: readonly LocalType[]): void => { types.flatMap(type => type.component.warnings).forEach(warn) }

function show (study: Study, result: Result, options: Options, remarks: readonly string[]): void {
  const { times, survival, failure, errorBound, bytes, seconds, methods } = result
  if (options.json === true) {
    printJson({ times, survival, failure, errorBound, bytes, seconds, methods })
    return
  }
  print(`\n${curveText(result, study.chain.unit, errorBound > 0 ? study.chain.precision : undefined)}\n`)
  print(`${formatTable(methods.map(({ manufacturer, type, method, smoothing }) => [manufacturer, type, smoothing === undefined ? method : `${method}, smoothing ${smoothing}`]))}\n`)
  remarks.forEach(print)
}

const runRemark = ({ seconds, bytes, errorBound }: Result): string =>
  `Took ${formatSeconds(seconds)} and ${formatBytes(bytes)} in all. Every value is within ${formatSmall(errorBound)} of the unencrypted curve.`

export async function plainCommand (file: string, options: Options): Promise<void> {
  const began = performance.now()
  const study = await openStudy(file)
  const { curve, types } = await plainCurve(study)
  warnOf(types)
  const methods = study.chain.manufacturers.flatMap(({ name: manufacturer, types: made }) =>
    types.filter(type => made.includes(type.name)).map(({ name: type, component: { method, smoothing } }) => ({ type, manufacturer, method, smoothing })))
  show(study, { ...curve, methods, errorBound: 0, bytes: 0, seconds: (performance.now() - began) / 1000 }, options, ['Computed on this machine, with no encryption.'])
}

export async function simulateCommand (file: string | undefined, options: Options): Promise<void> {
  const [{ simulate }, { exampleChain }] = await Promise.all([import('../../simulations/simulate.ts'), import('../../simulations/examples.ts')])
  if (file === undefined) tell("The bundled example: a car's braking system, with simulated test data.")
  const study = await openStudy(file ?? exampleChain('braking'))
  tell(`Starting ${study.made.length + 1} nodes on this machine, one for each party.`)
  const result = await simulate(study, { signal: options.interruption(), onEvent: progressDisplay(), onWarning: warn })
  const difference = `Largest difference from the unencrypted curve: ${formatSmall(result.largestDifference)}.`
  if (options.json === true) tell(difference)
  show(study, result, options, [runRemark(result), difference])
}

export async function runCommand (file: string, options: Options & { wait?: boolean }): Promise<void> {
  const [{ homeAt }, { makeJob }, { asDesigner }] = await Promise.all([import('../../node/home/home.ts'), import('../../node/job.ts'), import('../../node/designer/as-designer.ts')])
  const study = await openStudy(file)
  const inHouse = await loadLocalTypes(study.chain, study.inHouse)
  warnOf(inHouse)
  const result = await asDesigner(homeAt(options.home), 'run', { ...makeJob(study, inHouse), wait: options.wait }, { signal: options.interruption(), onEvent: progressDisplay() })
  show(study, result, options, [runRemark(result)])
}
