/** Whether a manufacturer can tell two orders of the layers apart, by how long each round keeps it waiting. */
import { mkdtempDisposableSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { loadComponent } from '../../config/components/component.ts'
import { entryOf } from '../../config/local-types.ts'
import { type LayersStudy, loadStudy } from '../../config/study.ts'
import { RoundClock } from '../../node/designer/round-clock.ts'
import { newIdentity } from '../../node/home/identity.ts'
import { makeJob } from '../../node/job.ts'
import { offerOf } from '../../node/manufacturer/offer.ts'
import { Link } from '../../node/network/link.ts'
import { startNode } from '../../node/node.ts'
import { NO_SETTINGS, type Settings } from '../../node/settings.ts'
import { bytesAt, LEVEL } from '../../protocol/layers/plan.ts'
import { seededRandom } from '../seeded-random.ts'
import { Thread } from '../../node/threads/thread.ts'

const TYPES = 40
const SHUFFLES = 10_000
const NAMES = Array.from({ length: TYPES }, (_, type) => `T${type}`)
/** Every other type has six parts, and a costlier layer. */
const countOf = (type: number): number => (type % 2 === 0 ? 6 : 1)

function shuffled<Item>(items: readonly Item[], random: () => number): Item[] {
  const keyed = items.map(item => ({ item, key: random() }))
  return keyed.sort((one, other) => one.key - other.key).map(({ item }) => item)
}

/** Types in series, each with its parts in parallel. */
function writeSeries(folder: string): string {
  const partsOf = (name: string): string[] =>
    Array.from({ length: countOf(NAMES.indexOf(name)) }, (_, part) => `${name}-${part}`)
  const types = Object.fromEntries(NAMES.map(name => [name, partsOf(name)]))
  const blocks = { series: NAMES.map(name => ({ parallel: partsOf(name) })) }
  const components = Object.fromEntries(
    NAMES.map(name => [name, { distribution: 'exponential', rate: 0.01 }])
  )
  const chain = {
    design: 'design.yaml',
    times: [1],
    mode: 'layers',
    chain: [{ name: 'maker', types: NAMES }],
    components
  }
  writeFileSync(join(folder, 'design.yaml'), JSON.stringify({ types, blocks }))
  writeFileSync(join(folder, 'chain.yaml'), JSON.stringify(chain))
  return join(folder, 'chain.yaml')
}

/** The layers of a series may come in any order, but for the two at its ends. */
function inRandomOrder(study: LayersStudy, seed: number): LayersStudy {
  const { layers } = study.diagram
  const inner = shuffled(layers.slice(1, -1), seededRandom(seed))
  return {
    ...study,
    diagram: { ...study.diagram, layers: [layers[0], ...inner, ...layers.slice(-1)] }
  }
}

/** By round after the first: how long the manufacturer waited, and how many parts the layer had. */
async function waitsIn(study: LayersStudy): Promise<Array<{ ms: number; parts: number }>> {
  await using cleanup = new AsyncDisposableStack()
  const designer = await startNode({ key: await newIdentity() })
  cleanup.defer(designer.stop)
  const offer = offerOf(await loadComponent(entryOf(study.chain, NAMES[0])))
  const settings: Settings = {
    ...NO_SETTINGS,
    peers: [{ name: 'designer', id: designer.id, role: 'designer' }],
    offers: new Map(NAMES.map(name => [name, offer])),
    policy: { ...NO_SETTINGS.policy, layers: true }
  }
  const maker = await startNode({
    key: await newIdentity(),
    listen: ['/ip4/127.0.0.1/tcp/0'],
    settings: () => settings
  })
  cleanup.defer(maker.stop)
  const waits: number[] = []
  const { read } = Link.prototype
  cleanup.defer(() => void (Link.prototype.read = read))
  Link.prototype.read = async function (this: Link, length) {
    const began = performance.now()
    const bytes = await read.call(this, length)
    if (length === bytesAt(LEVEL.opened)) waits.push(performance.now() - began)
    return bytes
  }
  await designer.run(makeJob(study, maker.network.addresses))
  const counts = study.diagram.layers.map(({ type = 0 }) => study.made[0][type].count)
  return waits.map((ms, round) => ({ ms, parts: counts[round] })).slice(1)
}

/** A permutation test of the gap between the mean waits for costly layers and for cheap ones. */
function verdictOn(waits: Awaited<ReturnType<typeof waitsIn>>): string {
  const costly = waits.filter(({ parts }) => parts > 1).length
  const mean = (values: readonly number[]): number =>
    values.reduce((sum, value) => sum + value) / values.length
  const gapIn = (all: readonly number[]): number =>
    mean(all.slice(0, costly)) - mean(all.slice(costly))
  const times = waits.toSorted((one, other) => other.parts - one.parts).map(({ ms }) => ms)
  const random = seededRandom(1)
  const gap = gapIn(times)
  const asLarge = Array.from({ length: SHUFFLES }, () => shuffled(times, random)).filter(
    all => Math.abs(gapIn(all)) >= Math.abs(gap)
  )
  return `waits of ${mean(times).toFixed(0)} ms, ${gap.toFixed(1)} ms longer for the costly layers; p = ${asLarge.length / SHUFFLES}`
}

/** It shows that the test can tell the layers apart. */
function leaveOutIdleWork(): void {
  const { ask } = Thread.prototype as Thread<object>
  Thread.prototype.ask = async function (this: Thread<object>, request: { call?: string }) {
    return ask.call(this, request.call === 'askEvenly' ? { ...request, call: 'ask' } : request)
  }
}

export async function reportTiming(): Promise<void> {
  using scratch = mkdtempDisposableSync(join(tmpdir(), 'survseal-'))
  const study = await loadStudy(writeSeries(scratch.path))
  if (study.mode !== 'layers') throw new Error('the study does not run in layers')
  const report = async (title: string, seed: number): Promise<void> =>
    console.log(`  ${title}: ${verdictOn(await waitsIn(inRandomOrder(study, seed)))}`)
  console.log(`${TYPES} types with one plan, whose costly layers lie in random rounds:`)
  await report('one order', 1)
  await report('another', 2)
  RoundClock.prototype.onTheTick = async (_, work) => work
  await report('with the idle work, and no clock', 1)
  leaveOutIdleWork()
  await report('with neither', 1)
}
