import { afterAll } from 'vitest'
import { parseDestination } from '../../node/network/address.ts'
import { idOf, newIdentity } from '../../node/home/identity.ts'
import { startNode } from '../../node/node.ts'
import { offerOf } from '../../node/manufacturer/offer.ts'
import { NO_SETTINGS } from '../../node/settings.ts'
import { systemCurve } from '../../reliability/curve.ts'
import { UNLIMITED } from '../../reliability/reach.ts'
import { rowCount, workingInRow } from '../../reliability/signature.ts'

const started = []
afterAll(async () => {
  await Promise.all(started.map(node => node.stop()))
})

/** Independent exponential lifetimes. */
export const exponential = rate => ({
  survivorCounts: (count, times) =>
    times.map(time => {
      let row = [1]
      for (let added = 0; added < count; added++)
        row = [...row, 0].map(
          (p, l) => p * -Math.expm1(-rate * time) + (row[l - 1] ?? 0) * Math.exp(-rate * time)
        )
      return Float64Array.from(row)
    })
})

/** A real node on loopback. Tests change its `settings` as they like. */
export async function testNode(name, options = {}) {
  const key = await newIdentity()
  const party = { name, id: idOf(key), key, settings: NO_SETTINGS }
  party.node = await startNode({
    key,
    listen: ['/ip4/127.0.0.1/tcp/0'],
    settings: () => party.settings,
    ...options
  })
  party.address = party.node.network.addresses[0]
  started.push(party.node)
  return party
}

export const peer = ({ name, id }, role) => ({ name, id, role })

/**
 * Has the manufacturers trust each other and the designers, and gives a job of the shape with its
 * true curve. The system works more often the more components do; `power` makes one design differ
 * from another.
 */
export function arrange(designers, makers, shape, power = 2) {
  const typesOf = hop =>
    shape.counts[hop].map((count, index) => ({
      name: `${makers[hop].name}-type${index}`,
      count,
      rate: 0.3 + 0.2 * hop + 0.1 * index
    }))
  const stops = shape.counts.map((_, hop) => ({
    name: makers[hop].name,
    ...parseDestination(makers[hop].address),
    types: typesOf(hop)
  }))
  stops.forEach((stop, hop) => {
    makers[hop].settings = {
      ...NO_SETTINGS,
      peers: [
        ...[designers].flat().map(designer => peer(designer, 'designer')),
        ...makers.filter(other => other !== makers[hop]).map(other => peer(other, 'manufacturer'))
      ],
      offers: new Map(
        stop.types.map(({ name, rate }) => [
          name,
          offerOf({
            model: exponential(rate),
            method: 'exponential',
            reach: UNLIMITED,
            hash: Uint8Array.of(1),
            asRead: () => JSON.stringify({ distribution: 'exponential', parameters: { rate } }),
            warnings: [],
            warningsAt: () => []
          })
        ])
      )
    }
  })
  const times = Array.from(
    { length: shape.timeCount },
    (_, index) => (3 * (index + 1)) / shape.timeCount
  )
  const types = [
    ...stops.flatMap(stop => stop.types),
    ...(shape.inHouse ? [{ count: 2, rate: 0.7 }] : [])
  ]
  const counts = types.map(type => type.count)
  const share = row =>
    workingInRow(counts, row).reduce((sum, working, type) => sum + working / counts[type], 0) /
    counts.length
  const working = Float64Array.from({ length: rowCount(counts) }, (_, row) => share(row) ** power)
  const survivors = types.map(({ count, rate }) => exponential(rate).survivorCounts(count, times))
  return {
    job: {
      stops,
      times,
      unit: undefined,
      shape,
      table: { signature: working, inHouse: shape.inHouse ? survivors.slice(-1) : [] }
    },
    truth: systemCurve({ working, failing: working.map(value => 1 - value) }, survivors, times)
      .survival
  }
}

export const largestDifference = (one, other) =>
  one.length === other.length
    ? Math.max(...one.map((value, index) => Math.abs(value - other[index])))
    : Infinity
