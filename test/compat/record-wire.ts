// The wire protocols as a release encodes them.
import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { releasedCheckout } from '../../tools/release.ts'

const RUN = '0123456789abcdef0123456789abcdef'
const HASH = RUN.repeat(2)
const SIGNATURE = RUN.repeat(4)
const hex = bytes => Buffer.from(bytes).toString('hex')

/** All that the release's modules of the wire and of planning export. */
async function codeOf(release) {
  const { wire, planning } = release.source
  const files = [
    ...['messages.ts', 'frames.ts', 'bit-packing.ts'].map(file => join(wire, file)),
    ...['plan.ts', 'planner.ts'].map(file => join(planning, file))
  ]
  const modules = await Promise.all(
    files.map(file => import(join(releasedCheckout(release), file)))
  )
  return Object.assign({}, ...modules)
}

/** The first, a middle and the last manufacturer's, from a real plan. */
function invitations({ planRun, hopPlans }, [previous, next], changes = {}) {
  const plan = planRun({
    counts: [[2], [1], [3]],
    timeCount: 3,
    precision: 6,
    inHouse: false,
    ...changes
  })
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

function messagesOfProtocol1(code, ids) {
  const refusal = code.answer.options[1].shape
  const failure = code.report.options[2].shape
  return {
    invitation: invitations(code, ids),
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
}

function messagesOfProtocol2(code, ids) {
  const refusal = code.ANSWERS[2].options[1].shape
  const stated = { supported: 3, tested: 2, digest: RUN.slice(0, 16) }
  const bounded = invitations(code, ids, { locked: true, timeCount: 6 })
  return {
    invitation2: [
      ...invitations(code, ids, { locked: true }),
      ...bounded.map(invitation => ({ ...invitation, confidence: 0.9 }))
    ].map(invitation => ({ ...invitation, fingerprint: HASH })),
    answer2: [
      {
        kind: 'accept',
        methods: [
          { method: 'weibull', ...stated, unsettledWarnings: false },
          { method: 'nonparametric', smoothing: 5, ...stated, unsettledWarnings: true }
        ]
      },
      ...refusal.reason.options.map(reason => ({ kind: 'refuse', reason })),
      ...refusal.rule
        .unwrap()
        .options.map(rule => ({ kind: 'refuse', reason: 'policy', rule, limit: 7 })),
      { kind: 'refuse', reason: 'type', type: 1, others: [{ reason: 'bounds' }] },
      { kind: 'refuse', reason: 'pending', request: '3f9a01c2' }
    ],
    signedStart: [
      { kind: 'start', date: '2020-01-02T03:04:05.678Z', evidence: true, signature: SIGNATURE }
    ],
    signer: [{ kind: 'signer', key: HASH }],
    unlock: [{ kind: 'unlock' }],
    unlockReport: [{ kind: 'unlocked' }, { kind: 'failed', reason: 'bad-unlock' }],
    attest: [
      { kind: 'attest', fromPrevious: null, toNext: HASH, signature: SIGNATURE },
      { kind: 'attest', fromPrevious: HASH, toNext: null, signature: SIGNATURE },
      { kind: 'failed', reason: 'bad-signature' }
    ]
  }
}

function frames({ encodeFrame, encodeMessage }) {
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

function packing({ packRows }) {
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

function protocolIds(release) {
  const folder = join(releasedCheckout(release), 'node/network')
  const sources = readdirSync(folder).map(file => readFileSync(join(folder, file), 'utf8'))
  return [...new Set(sources.join('').match(/\/survseal\/\w+\/\d+/g))]
}

export async function recordWire(release, ids) {
  const code = await codeOf(release)
  const bySchema = {
    ...messagesOfProtocol1(code, ids),
    ...(release.protocol >= 2 && messagesOfProtocol2(code, ids))
  }
  const encoded = Object.entries(bySchema).map(([schema, list]) => [
    schema,
    list.map(code.encodeMessage).map(hex)
  ])
  return {
    ids: protocolIds(release),
    messages: Object.fromEntries(encoded),
    frames: frames(code),
    largestPayloads: { message: code.MAX_MESSAGE_BYTES, data: code.MAX_DATA_BYTES },
    packing: packing(code)
  }
}
