/** Where others can dial a node that listens. */
import { networkInterfaces } from 'node:os'
import { nodeWarning } from '../../node/node-warning.ts'
import type { Diagnostic } from '../../reliability/diagnostic.ts'
import { InputError } from '../../reliability/input-error.ts'
import {
  type Endpoint,
  endpointOf,
  endpointText,
  givenEndpoint,
  isLoopback,
  isTransportGuessed,
  isWildcard
} from './endpoint.ts'

const LINK_LOCAL = /^(169\.254\.|fe80:)/i
const VIRTUAL_INTERFACE = /^(docker|br-|veth|virbr|vmnet|vboxnet|cni|podman)/i

export interface OwnAddress {
  /** Without the node's id. */
  readonly address: string
  readonly warnings: Diagnostic[]
}

export const endpointsIn = (addresses: readonly string[]): Endpoint[] =>
  addresses.map(endpointOf).filter(endpoint => endpoint !== undefined)

/** The daemon's own address for an entry of `listen`, if it has taken that entry up. */
export function servedAs(wanted: Endpoint, running: readonly string[]): Endpoint | undefined {
  return endpointsIn(running).find(
    ({ family, host, port, over }) =>
      family === wanted.family &&
      over === wanted.over &&
      (isWildcard(wanted) || host === wanted.host) &&
      (wanted.port === 0 || port === wanted.port)
  )
}

/**
 * The direct entries of `listen`, the most reachable first. Only a daemon can fill in a port of 0.
 */
export function listeningAt(
  listen: readonly string[],
  running: readonly string[] = []
): Endpoint[] {
  const rank = (endpoint: Endpoint): number =>
    2 * Number(endpoint.port === 0) + Number(isLoopback(endpoint))
  return endpointsIn(listen)
    .map(entry => ({ ...entry, port: servedAs(entry, running)?.port ?? entry.port }))
    .sort((one, other) => rank(one) - rank(other))
}

/**
 * `listen` must have a direct entry. `running` are the daemon's addresses, and `given` --address.
 */
export function ownAddress(
  id: string | undefined,
  listen: readonly string[],
  running: readonly string[] | undefined,
  given: string | undefined
): OwnAddress {
  const listening = listeningAt(listen, running)
  const endpoint = given === undefined ? listening[0] : givenEndpoint(given, listening)
  if (endpoint.port === 0)
    throw new InputError(
      'port 0 gives no usable address, as the port is chosen only when the node starts',
      'Listen on a fixed port, such as 4100, or run this while "survseal node" listens there.'
    )
  if (given?.includes('/p2p/') === true && !given.trim().endsWith(`/p2p/${id}`))
    throw new InputError("--address ends in another node's id", 'Leave out the /p2p/ part.')
  const host = isWildcard(endpoint) ? interfaceAddress(endpoint.family) : endpoint.host
  const chosen = { ...endpoint, host }
  const warnings =
    given === undefined ? guessWarnings(endpoint, chosen) : fitWarnings(chosen, listening)
  if (given !== undefined && isTransportGuessed(given, chosen, listening))
    warnings.push(transportWarning(chosen))
  const isFixed = endpointsIn(listen).some(({ port }) => port !== 0 && port === listening[0].port)
  if (!isFixed)
    warnings.push(
      nodeWarning(
        'changing-port',
        '"listen" has port 0, so the port changes whenever the node starts again.'
      )
    )
  return { address: endpointText(chosen), warnings }
}

/** A daemon keeps the key that it started with. `running` is its id, if it is up. */
export function oldKeyWarnings(running: string | undefined, id: string): Diagnostic[] {
  if (running === undefined || running === id) return []
  return [nodeWarning('needs-restart', 'The running node still has the old key. Restart it.')]
}

function interfaceAddress(family: string): string {
  const found = Object.entries(networkInterfaces())
    .sort(([one], [other]) => +VIRTUAL_INTERFACE.test(one) - +VIRTUAL_INTERFACE.test(other))
    .flatMap(([, addresses]) => addresses ?? [])
    .filter(entry => entry.family === (family === 'ip6' ? 'IPv6' : 'IPv4'))
    .find(({ internal, address }) => !internal && !LINK_LOCAL.test(address))
  return found?.address ?? (family === 'ip6' ? '::1' : '127.0.0.1')
}

function guessWarnings(listening: Endpoint, chosen: Endpoint): Diagnostic[] {
  const mend = 'Behind NAT or a reverse proxy, run this again with --address and the public name.'
  if (isLoopback(chosen))
    return [
      nodeWarning(
        'loopback-address',
        `${chosen.host} can be reached only from this machine. ${mend}`
      )
    ]
  if (!isWildcard(listening)) return []
  return [nodeWarning('guessed-address', `${chosen.host} is this machine's own address. ${mend}`)]
}

function transportWarning({ family, host, port, over }: Endpoint): Diagnostic {
  const authority = `${family === 'ip6' ? `[${host}]` : host}:${port}`
  const readings: Record<string, string> = {
    '': `plain TCP. If a reverse proxy answers there, listen on /ws, and give wss://${authority}`,
    '/ws': `WebSockets without TLS. If a reverse proxy adds TLS, give its wss:// address`,
    '/tls/ws': `WebSockets over TLS, wss://${authority}. If it has no TLS, give ws://${authority}`
  }
  return nodeWarning(
    'guessed-transport',
    `--address is taken as ${readings[over] ?? readings['/tls/ws']}.`
  )
}

function fitWarnings(given: Endpoint, listening: readonly Endpoint[]): Diagnostic[] {
  const isPlain = ({ over }: Endpoint): boolean => over === ''
  if (listening.some(own => isPlain(own) === isPlain(given))) return []
  const fitting = endpointText({ ...listening[0], over: isPlain(given) ? '' : '/ws' })
  const kind = isPlain(given) ? 'plain TCP' : 'WebSockets'
  const problem = `--address is for ${kind}, which this node does not listen for.`
  return [nodeWarning('transport-mismatch', `${problem} Listen on ${fitting}.`)]
}
