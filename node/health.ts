/** What would keep a daemon from serving a run, though its files read well and its links are up. */
import { accessSync, constants, existsSync, rmSync, statfsSync } from 'node:fs'
import { join } from 'node:path'
import { causeOf } from '../config/formats/file-cause.ts'
import { quote } from '../config/formats/wording.ts'
import type { NodeConfig, Peer } from '../config/node-config.ts'
import { InputError } from '../reliability/input-error.ts'
import type { Home } from './home/home.ts'
import { loadIdentity } from './home/identity.ts'
import { probeLog } from './home/log.ts'
import type { Records } from './home/records.ts'
import { store } from './home/store.ts'
import { connectToProxy } from './network/proxy.ts'
import { pauseOf } from './network/proxy-pause.ts'

const PROXY_MS = 3000
/** More than a run's receipt and log entries take. */
const LEAST_FREE_BYTES = 2 ** 20

export function problemsOfSettings(
  { components, peers, policy, relay }: NodeConfig,
  addresses: readonly string[]
): string[] {
  const designers = peers.filter(peer => peer.role === 'designer')
  const problems = designers.flatMap(designer => missingTypes(designer, components))
  if (components.size > 0 && addresses.length === 0)
    problems.push(
      'this node has components, but no way to be reached. Give "listen" a port or a relay, and restart it.'
    )
  if (components.size > 0 && designers.length === 0)
    problems.push(
      'this node has components, but lists no designer. Use "survseal join" or "survseal trust add".'
    )
  if (relay && addresses.length === 0)
    problems.push(
      'this node has "relay: true", but listens nowhere. Give "listen" a port, and restart it.'
    )
  for (const [rule, limit] of Object.entries(policy))
    if (limit === 0 && rule !== 'keepProofs' && components.size > 0)
      problems.push(`the policy has ${rule}: 0, so it refuses every run.`)
  return problems
}

function missingTypes(
  { name, types, names = {} }: Peer,
  components: NodeConfig['components']
): string[] {
  if (types === undefined && components.size === 0)
    return [`${name} is listed as a designer, but there are no components. Add one to node.yaml.`]
  return [...new Set([...(types ?? []), ...Object.values(names)])]
    .filter(type => !components.has(type))
    .map(
      type =>
        `${name} may use ${quote(type)}, but there is no such component. Add it, or correct the name.`
    )
}

export async function problemsOfProxy({ proxy }: NodeConfig): Promise<string[]> {
  if (proxy === undefined) return []
  const pause = pauseOf(proxy)
  if (pause !== undefined) return [`${pause.message}.`]
  try {
    const socket = await connectToProxy(proxy, AbortSignal.timeout(PROXY_MS))
    socket.destroy()
    return []
  } catch (error) {
    return [`${(error as Error).message} in node.yaml.`]
  }
}

/** A node that cannot keep its records starts no run. */
export function problemsOfHome(
  home: Home,
  { peers, policy }: NodeConfig,
  records: Records
): string[] {
  const designers = peers.filter(peer => peer.role === 'designer')
  const checks = [
    () => probeDisk(home),
    // A daemon holds its key in memory, and would not start again without the file.
    () => loadIdentity(home),
    () => {
      probeLog(home.logFile)
      // Only an entry shows that what failed the last one has been mended.
      if (records.logProblem !== undefined)
        records.log({ event: 'node', text: 'the log can be written again' })
    },
    ...[home.requestsFolder, home.receiptsFolder, home.proofsFolder, home.usageFolder].map(
      folder => () => probeFolder(folder)
    ),
    () => probeRoomForProofs(home, records),
    () => records.approvals?.list(),
    ...designers.map(({ name, id }) => () => {
      const runs = Object.keys(records.usage.of(id).runs).length
      if (runs > 0 && runs >= policy.runsPerDay)
        throw new InputError(
          `${name} has used its runsPerDay`,
          'Its runs are refused until older ones lapse.'
        )
    })
  ]
  return checks.flatMap(check => {
    try {
      check()
      return []
    } catch (error) {
      return [
        error instanceof InputError
          ? `${error.message}. ${error.hint}`
          : `${home.folder}: ${causeOf(error)}.`
      ]
    }
  })
}

function probeDisk({ folder }: Home): void {
  const { bavail, bsize } = statfsSync(folder)
  if (bavail * bsize < LEAST_FREE_BYTES)
    throw new InputError('the disk is full, or nearly', 'Free some space.', { file: folder })
  const probe = join(folder, '.probe')
  store(probe, 'probe', 'in the home')
  rmSync(probe)
}

function probeRoomForProofs({ proofsFolder }: Home, { proofs }: Records): void {
  const largest = proofs?.unexpired().reduce((most, { bytes }) => Math.max(most, bytes), 0)
  if (!largest || proofs?.hasRoomFor(largest)) return
  throw new InputError(
    'the disk has no room for another proof as large as those here',
    'Free some space, or delete the folders of proofs that you no longer need.',
    { file: proofsFolder }
  )
}

function probeFolder(folder: string): void {
  try {
    if (existsSync(folder)) accessSync(`${folder}/`, constants.R_OK | constants.W_OK)
  } catch (error) {
    throw new InputError(`cannot use this folder (${causeOf(error)})`, "Make it the node's own.", {
      file: folder
    })
  }
}
