/**
 * The streaming of a table through one party: read, compute in the workers, write, with a bounded
 * backlog.
 */
import parallel from 'it-parallel'
import { pipe } from 'it-pipe'
import type { Designer } from '../protocol/designer.ts'
import type { WireCiphertext } from '../protocol/kinds.ts'
import { partCount } from '../protocol/planning/layout.ts'
import type { Manufacturer } from '../protocol/manufacturer.ts'
import { type HopPlan, isSent, outputPositions, sentParts } from '../protocol/planning/plan.ts'
import { traffic } from '../protocol/planning/traffic.ts'
import type { Link } from './network/link.ts'
import type { Remote } from './threads/workers.ts'

const BACKLOG_BYTES = 32 * 2 ** 20
const PROGRESS_STEPS = 20

type Task = () => Promise<WireCiphertext | undefined>

/** Enough tasks under way to give every lane a whole group, if memory allows. */
function backlog(lanes: number, tasksPerOutput: number, bytesEach: number): number {
  const wanted = (lanes + 1) * tasksPerOutput
  const affordable = Math.floor(BACKLOG_BYTES / bytesEach)
  return Math.max(lanes + 1, Math.min(wanted, affordable))
}

function writeTo(
  link: Pick<Link, 'write'>,
  total: number,
  onProgress: (sent: number) => void
): (outputs: AsyncIterable<WireCiphertext | undefined>) => Promise<void> {
  return async outputs => {
    const step = Math.ceil(total / PROGRESS_STEPS)
    let sent = 0
    for await (const output of outputs) {
      if (output === undefined) continue
      await link.write(output)
      sent++
      if (sent % step === 0) onProgress(sent)
    }
  }
}

export async function encryptTable(
  first: HopPlan,
  lanes: readonly Remote<Designer>[],
  to: Pick<Link, 'write'>,
  onProgress: (sent: number) => void
): Promise<void> {
  const { inputs, inputBytes } = traffic(first)
  function* tasks(): Generator<Task> {
    let turn = 0
    for (const { position, part } of sentParts(first)) {
      const lane = lanes[turn++ % lanes.length]
      yield async () => lane.call('encrypt', position, part)
    }
  }
  const concurrency = backlog(lanes.length, 1, inputBytes)
  await pipe(
    tasks(),
    source => parallel(source, { ordered: true, concurrency }),
    writeTo(to, inputs, onProgress)
  )
}

export async function multiplyTable(
  hop: HopPlan,
  lanes: readonly Remote<Manufacturer>[],
  from: Link,
  to: Pick<Link, 'write'>,
  onProgress: (sent: number) => void
): Promise<void> {
  const { inputBytes, outputs } = traffic(hop)
  const parts = partCount(hop.axis)
  // With enough groups each stays in one lane, so that a repeated table is shared out rather than
  // copied.
  const byGroup = hop.groups >= 4 * lanes.length || hop.groups % lanes.length === 0
  async function* read(): AsyncGenerator<Task> {
    // These are the ciphertexts of a repeated table that some lane has yet to be given.
    const kept = new Map<number, { wire: WireCiphertext; givenTo: Set<number> }>()
    let turn = 0
    for (const position of outputPositions(hop)) {
      const lane = (byGroup ? position.group : turn++) % lanes.length
      for (let part = 0; part < parts; part++) {
        const index = position.group * parts + part
        let wire: WireCiphertext | undefined
        if (isSent(hop, position)) {
          wire = (await from.read(inputBytes)) as WireCiphertext
          if (hop.source === 'designer-once' && !byGroup)
            kept.set(index, { wire, givenTo: new Set([lane]) })
        } else if (kept.get(index)?.givenTo.has(lane) === false) {
          wire = kept.get(index)?.wire
          kept.get(index)?.givenTo.add(lane)
        }
        yield async () => lanes[lane].call('multiply', position, part, wire)
      }
    }
  }
  const concurrency = backlog(lanes.length, parts, inputBytes)
  await pipe(
    read(),
    source => parallel(source, { ordered: true, concurrency }),
    writeTo(to, outputs, onProgress)
  )
}
