/**
 * Made-up systems of a chosen size. A run's cost depends on the counts alone, so one simple design
 * serves.
 */
import { cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { parse, stringify } from 'yaml'
import { loadStudy, type TableStudy } from '../config/study.ts'
import { exampleChain } from '../simulations/examples.ts'

export interface Size {
  readonly manufacturers: number
  readonly components: number
  readonly times: number
  readonly precision?: number
}

export async function loadTableStudy(chainFile: string): Promise<TableStudy> {
  const study = await loadStudy(chainFile)
  if (study.mode === 'table') return study
  throw new Error(`${chainFile} runs in layers, and this tool needs a table`)
}

/** Trains in parallel, each with one component of every type. Gives the chain file. */
export function writeWorkload(
  folder: string,
  { manufacturers, components, times, precision = 5 }: Size
): string {
  const types = Array.from({ length: manufacturers }, (_, index) => `T${index + 1}`)
  const trains = Array.from({ length: components }, (_, train) => ({
    series: types.map(type => `${type}-${train + 1}`)
  }))
  const design = {
    types: Object.fromEntries(types.map(type => [type, [`${type}-*`]])),
    blocks: { parallel: trains }
  }
  const lawOf = (index: number): object => ({
    distribution: 'weibull',
    shape: 1.5 + index / 10,
    scale: 2 + manufacturers / 2 + index / 5
  })
  const chain = {
    design: 'design.yaml',
    times: { from: 0, to: 5, count: times },
    precision,
    chain: types.map((type, index) => ({ name: `maker${index + 1}`, types: [type] })),
    components: Object.fromEntries(types.map((type, index) => [type, lawOf(index)]))
  }
  const chainFile = join(folder, 'chain.yaml')
  mkdirSync(folder, { recursive: true })
  writeFileSync(join(folder, 'design.yaml'), stringify(design))
  writeFileSync(chainFile, stringify(chain))
  return chainFile
}

/** The braking example at the paper's 100 times and precision of 5. Gives the chain file. */
export function writePaperBraking(folder: string): string {
  const source = exampleChain('braking')
  const file = join(folder, 'chain.yaml')
  cpSync(dirname(source), folder, { recursive: true })
  const chain = parse(readFileSync(source, 'utf8')) as object
  writeFileSync(
    file,
    stringify({ ...chain, times: { from: 0, to: 5, count: 100 }, mission: undefined, precision: 5 })
  )
  return file
}
