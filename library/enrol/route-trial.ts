/** Tries the way to the relay before a manufacturer joins. Nothing that it finds is a refusal. */
import { proxyHost } from '../../config/addresses.ts'
import { newIdentity } from '../../node/home/identity.ts'
import { type Destination, relayIn } from '../../node/network/address.ts'
import { DialError } from '../../node/network/dial-error.ts'
import { PRESENCE_PROTOCOL } from '../../node/network/protocols.ts'
import { connectToProxy } from '../../node/network/proxy.ts'
import { ProxyPause } from '../../node/network/proxy-pause.ts'
import { nodeWarning } from '../../node/node-warning.ts'
import type { Diagnostic } from '../../reliability/diagnostic.ts'
import type { Proposal } from './proposal.ts'

const TRIAL_SECONDS = 4

export interface RouteTrial {
  /** Null for a node that others dial, which cannot be tried from here. */
  readonly works: boolean | null
  readonly warnings: readonly Diagnostic[]
}

/** Anyone can write an invitation, so `announce` is told what will be dialled before it is. */
export async function tryRoute(
  { route }: Proposal,
  announce: (way: string) => void
): Promise<RouteTrial> {
  const { address, proxy } = route
  const relay = relayIn(address)
  if (relay === undefined) return { works: null, warnings: [] }
  announce(relay.address + (proxy === undefined ? '' : ` through the proxy ${proxyHost(proxy)}`))
  const obstacle = await obstacleTo(relay, proxy)
  if (obstacle === undefined) return { works: true, warnings: [] }
  const message =
    `The relay cannot be reached now: ${obstacle}. ` +
    'You can still join, and your node will keep trying.' +
    (proxy === undefined ? '' : ' Its proxy is "proxy" in node.yaml, which you can correct later.')
  return { works: false, warnings: [nodeWarning('route-unusable', message)] }
}

async function obstacleTo(
  relay: Destination,
  proxy: string | undefined
): Promise<string | undefined> {
  const { Network } = await import('../../node/network/network.ts')
  const network = await Network.create({
    // The owner has agreed to nothing yet, so its own id is not shown.
    key: await newIdentity(),
    listen: [],
    circuits: true,
    admits: () => false,
    relays: () => false,
    proxy: () => proxy,
    turnedAway: () => {},
    warn: () => {}
  })
  await using cleanup = new AsyncDisposableStack()
  cleanup.defer(async () => network.stop())
  await network.start()
  const signal = AbortSignal.timeout(1000 * TRIAL_SECONDS)
  try {
    // A dial that runs out of time does not say whether it got as far as the proxy.
    if (proxy !== undefined) (await connectToProxy(proxy, signal)).destroy()
    const link = await network.open(relay, PRESENCE_PROTOCOL, signal)
    link.close()
    return undefined
  } catch (error) {
    if (error instanceof ProxyPause) return error.refusal.message
    // A node that turns us away has first proved who it is.
    if (error instanceof DialError) return error.fault === 'turned-away' ? undefined : error.message
    if (!signal.aborted) throw error
    const mend =
      proxy === undefined
        ? '. If your company lets nothing out but through a proxy, add --proxy'
        : ''
    return `no answer in ${TRIAL_SECONDS} s${mend}`
  }
}
