import type { Interval } from '../inference/life-data.ts'

const MOST_INTERVALS = 4000

/** An even sample that stands for them all, so that an iteration costs little however many they are. */
export function fewIntervals(intervals: readonly Interval[]): readonly Interval[] {
  if (intervals.length <= MOST_INTERVALS) return intervals
  const stride = intervals.reduce((sum, { failed }) => sum + failed, 0) / MOST_INTERVALS
  const sample: Interval[] = []
  let soFar = 0
  for (const interval of intervals) {
    const picks = Math.round((soFar + interval.failed) / stride) - Math.round(soFar / stride)
    soFar += interval.failed
    if (picks > 0) sample.push({ ...interval, failed: picks * stride })
  }
  return sample
}
