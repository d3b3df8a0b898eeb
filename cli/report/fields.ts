/** What the terminal and the files share. */
import type { Outcome } from '../../library/outcome.ts'
import type { RunResult } from '../../node/job.ts'
import type { Method } from '../../protocol/wire/messages.ts'

export const printedFields = ({
  times,
  survival,
  failure,
  errorBound,
  bytes,
  seconds,
  methods
}: Outcome): Omit<RunResult, 'hops'> => ({
  times,
  survival,
  failure,
  errorBound,
  bytes,
  seconds,
  methods
})

export const methodText = ({ method, smoothing }: Method): string =>
  smoothing === undefined ? method : `${method}, smoothing ${smoothing}`
