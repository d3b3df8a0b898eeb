/** The node that every party runs. */
import type { PrivateKey } from '@libp2p/interface'
import { planRun } from '../protocol/planner.ts'
import type { Settings } from './admission.ts'
import { DesignerRun } from './designer-run.ts'
import { askAll } from './invitations.ts'
import type { Job, RunOptions, RunResult, Verdict } from './job.ts'
import { ManufacturerService } from './manufacturer-service.ts'
import { Network } from './network.ts'
import { Workers } from './workers.ts'

export interface NodeOptions {
  readonly key: PrivateKey
  readonly listen: readonly string[]
  /** Asked anew for every connection and invitation. */
  readonly settings: () => Settings
  readonly tell?: (line: string) => void
}

export interface SurvsealNode {
  readonly id: string
  readonly addresses: readonly string[]
  run: (job: Job, options?: RunOptions) => Promise<RunResult>
  check: (job: Job, options?: RunOptions) => Promise<Verdict[]>
  stop: () => Promise<void>
}

export async function startNode ({ key, listen, settings, tell = () => {} }: NodeOptions): Promise<SurvsealNode> {
  const network = await Network.create({ key, listen, admits: id => settings().peers.some(peer => peer.id === id) })
  const workers = new Workers()
  const service = new ManufacturerService(network, workers, settings, tell)
  const stopping = new AbortController()
  const orStopping = (signal = stopping.signal): AbortSignal => AbortSignal.any([signal, stopping.signal])
  const stop = async (): Promise<void> => {
    stopping.abort()
    service.stop()
    await network.stop()
    await workers.stop()
  }
  try {
    await service.start()
    await network.start()
  } catch (error) {
    await stop()
    throw error
  }
  return {
    id: network.id,
    get addresses () { return network.addresses },
    run: async (job, { signal, onEvent = () => {} } = {}) =>
      new DesignerRun(network, workers, job, planRun(job.shape), onEvent).perform(orStopping(signal)),
    check: async (job, { signal } = {}) => askAll(network, job, planRun(job.shape), orStopping(signal)),
    stop
  }
}
