/** For its owner: one component's curve, its lower bound, and how far its data reach. */
import type { Component } from '../config/components/component.ts'
import { formatNumber } from '../library/number-text.ts'
import { isLater } from '../reliability/component.ts'
import type { Curve } from '../reliability/curve.ts'
import { type GridReach, type Reach, timesWithin } from '../reliability/reach.ts'
import { formatTable } from './terminal.ts'

const TABLE_ROWS = 11
const CONFIDENCE = 0.9

export function reachRows({ reach }: Component, stated: GridReach): string[][] {
  const text = (limit: number, until: number | null): string => {
    if (limit === Infinity) return 'no limit'
    const told = until === null ? 'that none is reached' : formatNumber(until, 8)
    return `${formatNumber(limit, 8)}; of the times here, a designer is told ${told}`
  }
  return [
    ['supported until', text(reach.supported, stated.supportedUntil)],
    ['tested until', text(reach.tested, stated.testedUntil)]
  ]
}

/** Of a curve whose times ascend. */
export function supportedPart({ times, survival, failure }: Curve, reach: GridReach): Curve {
  const kept = timesWithin(times, reach.supportedUntil ?? -1)
  return {
    times: times.slice(0, kept),
    survival: survival.slice(0, kept),
    failure: failure.slice(0, kept)
  }
}

export function componentTable(
  { model, reach, unit }: Component,
  { times, survival, failure }: Curve,
  mostRows = TABLE_ROWS
): string {
  const count = Math.min(mostRows, times.length)
  const shown = Array.from({ length: count }, (_, row) =>
    Math.round((row * (times.length - 1)) / Math.max(1, count - 1))
  )
  const limits = model.limits?.(
    shown.map(index => times[index]),
    CONFIDENCE
  )
  // As in a run, the bound is never above the estimate.
  const bounds = shown.map((index, row) =>
    limits === undefined ? [] : [Math.min(survival[index], limits[row].working).toFixed(6)]
  )
  const rows = shown.map((index, row) => [
    formatNumber(times[index], 6),
    survival[index].toFixed(6),
    failure[index] === 0 ? '0' : failure[index].toExponential(3),
    ...bounds[row],
    remarkAt(times[index], reach)
  ])
  const headings = [unit === undefined ? 'time' : `time (${unit})`, 'survival', 'failure']
  if (limits !== undefined) headings.push(`${100 * CONFIDENCE}% lower bound`)
  return formatTable([[...headings, ''], ...rows], 0)
}

function remarkAt(time: number, { supported, tested }: Reach): string {
  if (isLater(time, supported)) return 'past the data: no estimate'
  return isLater(time, tested) ? 'extrapolated' : ''
}
