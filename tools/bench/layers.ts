/** Plants of many secret types, beside the cold run of a 6 × 5 table. */
import { join } from 'node:path'
import { plainCurve } from '../../config/plain.ts'
import { loadStudy } from '../../config/study.ts'
import { forecastRun } from '../../library/forecast.ts'
import { BUNDLE } from '../programs.ts'
import { writePlant, writeWorkload } from '../workloads.ts'
import { coldRun, firstRun, type Timed } from './runs.ts'
import { line, megabytes, seconds } from './text.ts'

async function timeCold(title: string, chainFile: string): Promise<Timed> {
  const study = await loadStudy(chainFile)
  const timed = await coldRun(BUNDLE, study, (await plainCurve(study)).curve)
  const { commandSeconds, cpuSeconds, result, largestDifference } = timed
  const { bytes, workMs, setupMs } = forecastRun(study)
  const error = `error ${largestDifference.toExponential(1)} of ${result.errorBound.toExponential(1)}`
  line(
    title,
    `${seconds(commandSeconds)}; CPU ${seconds(cpuSeconds)}; ${megabytes(result.bytes)}; ${error}`
  )
  line('  predicted', `CPU ${seconds((workMs + setupMs) / 1000)}; ${megabytes(bytes)}`)
  return timed
}

function compare(title: string, one: Timed, other: Timed): void {
  const figures = {
    time: one.commandSeconds / other.commandSeconds,
    CPU: one.cpuSeconds / other.cpuSeconds,
    bytes: one.result.bytes / other.result.bytes
  }
  line(
    title,
    Object.entries(figures)
      .map(([name, ratio]) => `${name} ${ratio.toFixed(2)}`)
      .join('; ')
  )
}

export async function benchLayers(folder: string): Promise<void> {
  const plantOf = (types: number): string => writePlant(join(folder, `plant-${types}`), types)
  const table = await timeCold(
    '6 × 5 table',
    writeWorkload(folder, { manufacturers: 6, components: 5, times: 100 })
  )
  const sixty = await timeCold('60 types', plantOf(60))
  compare('  to the table', sixty, table)
  const study = await loadStudy(plantOf(60))
  const { peakBytes, result } = await firstRun(BUNDLE, study, (await plainCurve(study)).curve)
  line('  on daemons', `${seconds(result.seconds)}; peak memory by node ${megabytes(...peakBytes)}`)
  compare('  to 60 types', await timeCold('120 types', plantOf(120)), sixty)
  await timeCold('200 types', plantOf(200))
}
