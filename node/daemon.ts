/** A node that lives in a home folder, follows its files, and takes its owner's commands. */
import { proxyHost } from '../config/addresses.ts'
import { quote } from '../config/formats/wording.ts'
import type { NodeConfig } from '../config/node-config.ts'
import { atMostHourly, nodeWarning } from './node-warning.ts'
import type { Diagnostic } from '../reliability/diagnostic.ts'
import { InputError } from '../reliability/input-error.ts'
import { type Controls, daemonIsUp, serveControls, type Status } from './home/control.ts'
import type { Home } from './home/home.ts'
import { loadIdentity } from './home/identity.ts'
import { LiveSettings } from './home/live-settings.ts'
import type { LogEntry } from './home/log.ts'
import { Notifier } from './home/notifier.ts'
import { problemsOfHome, problemsOfProxy, problemsOfSettings } from './health.ts'
import { endProxyPauses } from './network/proxy-pause.ts'
import { type RunningNode, startNode } from './node.ts'
import { Records } from './home/records.ts'

const EXPIRY_MS = 600_000
const WATCH_MS = 1000

export interface Daemon {
  readonly id: string
  readonly addresses: readonly string[]
  stop: () => Promise<void>
}

export type DaemonEvent =
  /** The entry has been added to the home's log. */
  | { readonly kind: 'logged'; readonly entry: LogEntry }
  /** It is for the owner alone and is not logged, as it may quote test data. */
  | { readonly kind: 'warning'; readonly diagnostic: Diagnostic }

/** The runs that a daemon makes by itself. */
export interface Queue extends AsyncDisposable {
  /** Takes up the stored runs. It is called once this is known to be the home's one daemon. */
  readonly start: () => void
  readonly serve: Controls['queue']
  readonly status: () => Required<Pick<Status, 'waitingRuns' | 'problems'>>
}

/** Who may do what, one fact a line, so that the log can show what an edit changed. */
function describeSettings({
  peers,
  components,
  policy,
  relay,
  proxy,
  onRequest
}: NodeConfig): Set<string> {
  const peerLines = peers.map(({ name, id, role, types, names, policy: own }) => {
    const scope = types === undefined ? '' : ` for ${types.join(', ')}`
    const more =
      names === undefined && own === undefined ? '' : `, with ${JSON.stringify({ names, ...own })}`
    return `${role} ${name} (${id})${scope}${more}`
  })
  // A proxy's password and a program's arguments may be secrets.
  const values = { ...policy, relay, proxy: proxy && proxyHost(proxy), onRequest: onRequest?.at(0) }
  const stated = Object.entries(values).filter(([, value]) => value !== undefined)
  return new Set([
    ...peerLines,
    ...components.keys().map(type => `component ${type}`),
    ...stated.map(([key, value]) => `${key}: ${value}`)
  ])
}

/** Undefined if the stored count is damaged. The status lists that among its problems. */
function usageOf(
  records: Records,
  designer: string
): { runsToday: number; designs: number } | undefined {
  try {
    const { runs, designs } = records.usage.of(designer)
    return { runsToday: Object.keys(runs).length, designs: designs.length }
  } catch {
    return undefined
  }
}

export async function startDaemon(
  home: Home,
  listener: (event: DaemonEvent) => void,
  queueFor: (node: RunningNode, records: Records) => Queue,
  restart: Controls['restart']
): Promise<Daemon> {
  const key = loadIdentity(home)
  if (await daemonIsUp(home))
    throw new InputError(
      'a node is already running here',
      'Stop it first, or name another folder with --home.',
      { file: home.folder }
    )
  const notifier = new Notifier(home, text => records.tryLog({ event: 'node', text }))
  const records: Records = new Records(
    home,
    entry => listener({ kind: 'logged', entry }),
    request => notifier.notify(request, live.config)
  )
  const warn = (diagnostic: Diagnostic): void => {
    listener({ kind: 'warning', diagnostic })
  }
  let started: RunningNode | undefined = undefined
  const live: LiveSettings = new LiveSettings(home.configFile, {
    changed: type => {
      const before = inForce
      inForce = describeSettings(live.config)
      const removed = [...before.difference(inForce)].map(line => `no longer ${line}`)
      const added = [...inForce.difference(before)].map(line => `now ${line}`)
      const ofData =
        type === undefined ? [] : [`took in new data or settings for the type ${quote(type)}`]
      const changes = [...removed, ...added, ...ofData]
      records.tryLog({
        event: 'settings',
        text: changes.join('; ') || 'took in a change of node.yaml'
      })
      started?.dropUnlisted()
      if (proxy !== live.config.proxy) started?.network.dropOutgoing()
      proxy = live.config.proxy
      if (type === undefined) endProxyPauses()
      if (type === undefined) notifier.problem = undefined
      for (const problem of listenProblems()) warn(nodeWarning('needs-restart', problem))
    },
    // The cause can quote a cell of test data, so it goes to the owner and not into the log.
    problem: diagnostic => {
      warn(diagnostic)
      records.tryLog({
        event: 'settings',
        text: 'a change is broken and was not taken in; "survseal status" says why'
      })
    },
    warning: warn
  })
  const { listen } = live.config
  let { proxy } = live.config
  let inForce = describeSettings(live.config)
  const listenProblems = (): string[] =>
    live.config.listen.join() === listen.join()
      ? []
      : ['"listen" has changed, and takes effect only after a restart.']

  await using cleanup = new AsyncDisposableStack()
  cleanup.defer(async () => live.stop())
  cleanup.defer(() => notifier.stop())
  await Promise.all([live.start(), records.recallRuns()])
  records.proofs?.removeDrafts()
  const node = await startNode({
    key,
    listen,
    settings: () => live.current(),
    freshSettings: async () => live.refreshed(),
    circuits: true,
    records,
    warn: atMostHourly(warn)
  })
  started = node
  cleanup.defer(node.stop)
  const queue = cleanup.use(queueFor(node, records))
  const status = async (): Promise<Status> => {
    await live.refreshed()
    const [queued, { waitingRuns, waitingDesigners }] = [queue.status(), node.waiting()]
    const proofs = records.proofs?.unexpired() ?? []
    return {
      name: live.config.name,
      id: node.id,
      addresses: node.network.addresses,
      peers: live.config.peers.map(({ name, id, role }) => ({
        name,
        id,
        role,
        connected: node.network.isConnectedTo(id),
        ...(role === 'designer' && usageOf(records, id))
      })),
      runs: node.runs(),
      proofs: { count: proofs.length, bytes: proofs.reduce((sum, { bytes }) => sum + bytes, 0) },
      waitingRuns: [...queued.waitingRuns, ...waitingRuns],
      waitingDesigners,
      problems: [
        ...queued.problems,
        ...live.problems.values(),
        ...listenProblems(),
        ...node.network.problems,
        ...problemsOfSettings(live.config, node.network.addresses),
        ...problemsOfHome(home, live.config, records),
        // A relay is dialled through the proxy, so its problem already has the proxy's.
        ...(node.network.lacksRelay ? [] : await problemsOfProxy(live.config)),
        ...(notifier.problem === undefined ? [] : [notifier.problem])
      ],
      warnings: live.warnings()
    }
  }
  cleanup.use(
    await serveControls(home, {
      run: node.run,
      check: node.check,
      status,
      restart,
      queue: queue.serve
    })
  )
  const watch = setInterval(() => {
    void live.refreshed()
  }, WATCH_MS)
  cleanup.adopt(watch, clearInterval)
  const expireProofs = (): void => void records.proofs?.unexpired()
  expireProofs()
  cleanup.adopt(setInterval(expireProofs, EXPIRY_MS), clearInterval)
  records.log({ event: 'node', text: 'started' })
  queue.start()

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
