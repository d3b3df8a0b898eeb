// Wire protocol 1 as the release encodes it.
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { RELEASE_FOLDER } from '../../simulations/release.ts'

const RUN = '0123456789abcdef0123456789abcdef'
const hex = bytes => Buffer.from(bytes).toString('hex')
const load = file => import(join(RELEASE_FOLDER, 'dist/protocol', file))

/** The first, a middle and the last manufacturer's, from a real plan. */
async function invitations([previous, next]) {
  const { planRun } = await load('planner.js')
  const { hopPlans } = await load('plan.js')
  const plan = planRun({ counts: [[2], [1], [3]], timeCount: 3, precision: 6, inHouse: false })
  return hopPlans(plan).map((ofHop, hop) => ({
    kind: 'invite',
    run: RUN,
    trial: hop === 1,
    types: [{ name: 'pump', count: plan.shape.counts[hop][0] }],
    times: [0, 0.5, 2],
    unit: hop === 0 ? null : 'years',
    plan: ofHop,
    previous: hop === 0 ? null : previous,
    next: hop === 2 ? null : { id: next, address: `/ip4/127.0.0.1/tcp/4100/p2p/${next}` }
  }))
}

async function messages(ids) {
  const { answer, report, encodeMessage } = await load('messages.js')
  const refusal = answer.options[1].shape
  const failure = report.options[2].shape
  const bySchema = {
    invitation: await invitations(ids),
    answer: [
      {
        kind: 'accept',
        methods: [{ method: 'weibull' }, { method: 'nonparametric', smoothing: 5 }]
      },
      ...refusal.reason.options.map(reason => ({ kind: 'refuse', reason })),
      ...refusal.rule
        .unwrap()
        .options.map(rule => ({ kind: 'refuse', reason: 'policy', rule, limit: 7 })),
      { kind: 'refuse', reason: 'type', type: 1 },
      { kind: 'refuse', reason: 'pending', request: '3f9a01c2' }
    ],
    start: [{ kind: 'start' }],
    report: [
      { kind: 'progress', sent: 3 },
      { kind: 'done', linkBytes: 5_000_000_000 },
      ...failure.reason.options.map(reason => ({ kind: 'failed', reason }))
    ],
    tableStart: [{ kind: 'table', run: RUN }],
    tableEnd: [{ kind: 'end' }],
    tableReceived: [{ kind: 'received' }]
  }
  const encoded = Object.entries(bySchema).map(([schema, list]) => [
    schema,
    list.map(encodeMessage).map(hex)
  ])
  return Object.fromEntries(encoded)
}

async function frames() {
  const { encodeFrame } = await load('frames.js')
  const { encodeMessage } = await load('messages.js')
  const payloads = {
    message: encodeMessage({ kind: 'start' }),
    data: Uint8Array.of(1, 2, 3, 254, 255),
    credit: Uint8Array.of(0, 16, 0, 0),
    heartbeat: Uint8Array.of()
  }
  return Object.entries(payloads).map(([kind, payload], sequence) => ({
    kind,
    payload: hex(payload),
    bytes: hex(encodeFrame({ kind, payload }, sequence))
  }))
}

async function packing() {
  const { packRows } = await load('bit-packing.js')
  const degree = 32
  const primes = [2n ** 19n - 1n, 2n ** 59n - 55n]
  const rows = primes.flatMap(prime =>
    Array.from({ length: degree }, (_, power) => 7n ** BigInt(20 + power) % prime)
  )
  const wide = new Uint8Array(BigUint64Array.from(rows).buffer)
  const packed = new Uint8Array((degree * (19 + 59)) / 8)
  packRows(wide, degree, primes, packed)
  return { degree, primes: primes.map(String), wide: hex(wide), packed: hex(packed) }
}

export async function recordWire(ids) {
  const network = readFileSync(join(RELEASE_FOLDER, 'node/network/network.ts'), 'utf8')
  const { MAX_DATA_BYTES } = await load('frames.js')
  const { MAX_MESSAGE_BYTES } = await load('messages.js')
  return {
    ids: network.match(/\/survseal\/\w+\/1/g),
    messages: await messages(ids),
    frames: await frames(),
    largestPayloads: { message: MAX_MESSAGE_BYTES, data: MAX_DATA_BYTES },
    packing: await packing()
  }
}
