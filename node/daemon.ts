/** A node that lives in a home folder, follows its files, and takes its owner's commands. */
import type { NodeConfig } from '../config/node-config.ts'
import { InputError } from '../reliability/input-error.ts'
import { daemonIsUp, serveControls, type Status } from './home/control.ts'
import type { Home } from './home/home.ts'
import { loadIdentity } from './home/identity.ts'
import { LiveSettings } from './home/live-settings.ts'
import { entryText } from './home/log.ts'
import { type RunningNode, startNode } from './node.ts'
import { Records } from './home/records.ts'

const WATCH_MS = 1000

export interface Daemon {
  readonly id: string
  readonly addresses: readonly string[]
  stop: () => Promise<void>
}

/** Who may do what, one fact a line, so that the log can show what an edit changed. */
function describeSettings({ peers, components, policy, relay }: NodeConfig): Set<string> {
  const peerLines = peers.map(({ name, id, role, types }) => {
    const scope = types === undefined ? '' : ` for ${types.join(', ')}`
    return `${role} ${name} (${id})${scope}`
  })
  return new Set([
    ...peerLines,
    ...components.keys().map(type => `component ${type}`),
    ...Object.entries({ ...policy, relay }).map(([key, value]) => `${key}: ${value}`)
  ])
}

export async function startDaemon(home: Home, tell: (line: string) => void): Promise<Daemon> {
  const key = loadIdentity(home)
  if (await daemonIsUp(home))
    throw new InputError(
      'a node is already running here',
      'Stop it first, or name another folder with --home.',
      { file: home.folder }
    )
  const records = new Records(home, entry => {
    tell(entryText(entry))
  })
  const warn = (text: string): void => {
    tell(`warning: ${text}`)
  }
  let started: RunningNode | undefined = undefined
  const live: LiveSettings = new LiveSettings(home.configFile, {
    changed: () => {
      const before = inForce
      inForce = describeSettings(live.config)
      const removed = [...before.difference(inForce)].map(line => `no longer ${line}`)
      const added = [...inForce.difference(before)].map(line => `now ${line}`)
      const changes = [...removed, ...added]
      records.tryLog({
        event: 'settings',
        text: changes.join('; ') || 'took in a change of the settings or the data'
      })
      started?.dropUnlisted()
      if (listenProblems().length > 0) warn(listenProblems()[0])
    },
    // The cause can quote a cell of test data, so it goes to the owner and not into the log.
    problem: text => {
      warn(text)
      records.tryLog({
        event: 'settings',
        text: 'a change is broken and was not taken in; "survseal status" says why'
      })
    },
    warning: warn
  })
  const { listen } = live.config
  let inForce = describeSettings(live.config)
  const listenProblems = (): string[] =>
    live.config.listen.join() === listen.join()
      ? []
      : ['"listen" has changed, and takes effect only after a restart.']

  await using cleanup = new AsyncDisposableStack()
  cleanup.defer(async () => live.stop())
  await Promise.all([live.start(), records.recallRuns()])
  const node = await startNode({
    key,
    listen,
    settings: () => live.current(),
    freshSettings: async () => live.refreshed(),
    circuits: true,
    records,
    warn
  })
  started = node
  cleanup.defer(node.stop)
  const status = async (): Promise<Status> => {
    await live.refreshed()
    return {
      name: live.config.name,
      id: node.id,
      addresses: node.network.addresses,
      peers: live.config.peers.map(({ name, id, role }) => ({
        name,
        id,
        role,
        connected: node.network.isConnectedTo(id)
      })),
      runs: node.runs(),
      problems: [...live.problems.values(), ...listenProblems(), ...node.network.problems],
      warnings: live.warnings()
    }
  }
  cleanup.use(await serveControls(home, { run: node.run, check: node.check, status }))
  const watch = setInterval(() => {
    void live.refreshed()
  }, WATCH_MS)
  cleanup.adopt(watch, clearInterval)
  records.log({ event: 'node', text: 'started' })

  const running = cleanup.move()
  return {
    id: node.id,
    addresses: node.network.addresses,
    stop: async () => {
      await running.disposeAsync()
      records.tryLog({ event: 'node', text: 'stopped' })
    }
  }
}
