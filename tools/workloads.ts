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
  readonly mode?: 'layers'
}

export async function loadTableStudy(chainFile: string): Promise<TableStudy> {
  const study = await loadStudy(chainFile)
  if (study.mode === 'table') return study
  throw new Error(`${chainFile} runs in layers, and this tool needs a table`)
}

/** Trains in parallel, each with one component of every type. Gives the chain file. */
export function writeWorkload(
  folder: string,
  { manufacturers, components, times, precision = 5, mode }: Size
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
    mode,
    chain: types.map((type, index) => ({ name: `maker${index + 1}`, types: [type] })),
    components: Object.fromEntries(types.map((type, index) => [type, lawOf(index)]))
  }
  return writeStudy(folder, design, chain)
}

const KINDS = ['pump', 'motor', 'valve', 'sensor']
/** How many trains each subsystem has, and how many of them it needs, in turn. */
const VOTES = [
  [2, 1],
  [3, 2],
  [4, 2],
  [1, 1],
  [2, 1]
]

/**
 * Voting subsystems in series. Each has four types of its own, and a part of each type in every
 * train. Sixty types come to 144 parts. Gives the chain file.
 */
export function writePlant(folder: string, typeCount: number, manufacturers = 5): string {
  const types = Array.from(
    { length: typeCount },
    (_, type) => `${KINDS[type % KINDS.length]}${Math.floor(type / KINDS.length) + 1}`
  )
  const subsystems = Array.from({ length: typeCount / KINDS.length }, (_, subsystem) => {
    const [trains, atLeast] = VOTES[subsystem % VOTES.length]
    const own = types.slice(subsystem * KINDS.length, (subsystem + 1) * KINDS.length)
    const of = Array.from({ length: trains }, (_, train) => ({
      series: own.map(type => `${type}-${train + 1}`)
    }))
    return { atLeast, of }
  })
  const design = {
    types: Object.fromEntries(types.map(type => [type, [`${type}-*`]])),
    blocks: { series: subsystems }
  }
  const lawOf = (index: number): object => ({
    distribution: 'weibull',
    shape: 1 + (index % 7) / 5,
    scale: 40 + (index % 11) * 10
  })
  return writeStudy(folder, design, {
    design: 'design.yaml',
    times: { from: 0, to: 5, count: 100 },
    precision: 9,
    mode: 'layers',
    chain: Array.from({ length: manufacturers }, (_, maker) => ({
      name: `maker${maker + 1}`,
      types: types.filter((_, index) => index % manufacturers === maker)
    })),
    components: Object.fromEntries(types.map((type, index) => [type, lawOf(index)]))
  })
}

function writeStudy(folder: string, design: object, chain: object): string {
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
