/** The node that every party runs. */
import type { PrivateKey } from '@libp2p/interface'
import type { Diagnostic } from '../reliability/diagnostic.ts'
import { DesignerService } from './designer/designer-service.ts'
import type { Job, RunOptions, RunResult, RunStatus, Verdict } from './job.ts'
import { ManufacturerService } from './manufacturer/manufacturer-service.ts'
import { Network } from './network/network.ts'
import type { Status } from './home/control.ts'
import { Records } from './home/records.ts'
import { NO_SETTINGS, peerIn, type Settings } from './settings.ts'
import { Workers } from './threads/workers.ts'

export interface NodeOptions {
  readonly key: PrivateKey
  readonly listen?: readonly string[]
  /** Asked anew for every connection. */
  readonly settings?: () => Settings
  /** Asked anew for every invitation, where it may take a while. */
  readonly freshSettings?: () => Promise<Settings>
  /** Whether to load circuit relay and WebSockets, which slows the start. */
  readonly circuits?: boolean
  readonly records?: Records
  readonly warn?: (diagnostic: Diagnostic) => void
}

export interface RunningNode {
  readonly id: string
  readonly network: Network
  runs: () => RunStatus[]
  waiting: () => Required<Pick<Status, 'waitingRuns' | 'waitingDesigners'>>
  /** Ends whatever is under way with peers that are no longer listed. */
  dropUnlisted: () => void
  run: (job: Job, options?: RunOptions) => Promise<RunResult>
  check: (job: Job, options?: RunOptions) => Promise<Verdict[]>
  stop: () => Promise<void>
}

export async function startNode(options: NodeOptions): Promise<RunningNode> {
  const {
    key,
    listen = [],
    settings = () => NO_SETTINGS,
    freshSettings = async () => settings(),
    circuits = false,
    records = new Records(),
    warn = () => {}
  } = options
  const network = await Network.create({
    key,
    listen,
    circuits,
    admits: id => peerIn(settings(), id) !== undefined,
    relays: () => settings().relay,
    proxy: () => settings().proxy,
    turnedAway: id => {
      if (manufacturer.wasJustNamed(id)) return
      records.logSparingly({ event: 'turned-away', peer: id, text: `${id} is not among the peers` })
    },
    warn
  })
  const workers = new Workers()
  const manufacturer: ManufacturerService = new ManufacturerService({
    identity: key,
    network,
    workers,
    records,
    settings: freshSettings,
    warn
  })
  const designer = new DesignerService({ identity: key, network, workers, records, settings })
  const stop = async (): Promise<void> => {
    designer.stop()
    await manufacturer.stop()
    await network.stop()
    await workers.stop()
  }
  try {
    await manufacturer.start()
    await network.start()
  } catch (error) {
    await stop()
    throw error
  }
  return {
    id: network.id,
    network,
    runs: () => [...designer.runs, ...manufacturer.runs],
    waiting: () => ({
      waitingRuns: designer.waiting.map(waitingFor => ({ waitingFor })),
      waitingDesigners: manufacturer.waitingDesigners.all
    }),
    dropUnlisted: () => {
      manufacturer.endUntrustedRuns(settings())
      network.dropUnlisted()
    },
    run: async (job, runOptions = {}) => designer.run(job, runOptions),
    check: async (job, runOptions = {}) => designer.check(job, runOptions),
    stop
  }
}
