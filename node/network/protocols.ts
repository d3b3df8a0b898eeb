export const RUN_PROTOCOLS = {
  1: '/survseal/run/1',
  2: '/survseal/run/2',
  3: '/survseal/run/3'
} as const
/** With locks, two neighbours use 3 if both speak it, whatever the designer speaks. */
export const TABLE_PROTOCOLS = {
  1: '/survseal/table/1',
  2: '/survseal/table/2',
  3: '/survseal/table/3'
} as const
/** A whole run in layers. Its terms, signatures and proofs are those of protocol 3. */
export const LAYERS_PROTOCOL = '/survseal/layers/1'
/** Heartbeats alone, which show that a connection is alive. */
export const PRESENCE_PROTOCOL = '/survseal/presence/1'
/** One short question and its answer, to find two daemons with one key. */
export const TWIN_PROTOCOL = '/survseal/twin/1'

/** On one connection. Every limit of libp2p's on streams is set to this, above any policy's. */
export const MAX_STREAMS = 1024
/** libp2p's own time limits are set to this, so that ours decide. */
export const LIBP2P_WAIT_MS = 120_000
/** Short, as strangers may hold these. */
export const HANDSHAKE_MS = 30_000
/** By which a designer that waits sees who is online, and says that it waits. */
export const WAITING_PROTOCOL = '/survseal/waiting/1'
