/**
 * Between two close times no manufacturer's curve moves much. A design that changes sharply there
 * gives the designer several equations for the same unknowns, as several designs would.
 */
import type { Study } from '../../config/study.ts'
import { plural } from '../../config/formats/wording.ts'
import type { Service } from '../../reliability/service/service.ts'
import { timeText } from '../../views/number-text.ts'
import type { Probe } from './probes.ts'

/** The change in probability for each relative change in time. A Weibull of shape 50 stays below it. */
const STEEPEST = 20
const VISIBLE_UNITS = 10
const SLACK = 1e-9

function isTestedWithin(from: number, to: number, { proofTest, firstTest }: Service): boolean {
  if (proofTest === undefined) return false
  const first = firstTest ?? proofTest
  const next = first + Math.max(0, Math.ceil((from - first) / proofTest - SLACK)) * proofTest
  return next <= to * (1 + SLACK)
}

/** `probes` must have the same parts at every time, so that all change is the design's. */
export function sharpChanges(
  { columns: { times }, chain, restorations }: Study,
  probes: readonly Probe[]
): Record<'findings' | 'notes', string[]> {
  const curves = probes.flatMap(({ failure, withPerfect }) => [failure, ...withPerfect])
  const changesAfter = (at: number): boolean => {
    const gap = (times[at + 1] - times[at]) / times[at + 1]
    const most = Math.max(STEEPEST * gap, VISIBLE_UNITS * 10 ** -chain.precision)
    // A bound has a second column for each time.
    return curves.some(curve =>
      [at, at + times.length].some(column => Math.abs(curve[column + 1] - curve[column]) > most)
    )
  }
  const sharp = [...times.keys()].slice(0, -1).filter(changesAfter)
  const isAtTest = (at: number): boolean =>
    restorations.some(service => isTestedWithin(times[at], times[at + 1], service))
  const described = (places: readonly number[], rest: string): string[] => {
    if (places.length === 0) return []
    const [from, to] = [places[0], places[0] + 1].map(at => timeText(times[at], chain.unit, 12))
    const where = `in ${plural(places.length, 'place')}, first from ${from} to ${to}`
    return [`The design changes sharply between close times ${where}. ${rest}`]
  }
  return {
    findings: described(
      sharp.filter(at => !isAtTest(at)),
      "One run then serves as several designs, from which the designer may solve for each manufacturer's curve."
    ),
    notes: described(
      sharp.filter(isAtTest),
      "The design states a proof test there. The drop at a test can show a tested type's curve by itself."
    )
  }
}
