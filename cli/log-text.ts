import type { LogEntry } from '../node/home/log.ts'

export function entryText({ time, run, event, text }: LogEntry): string {
  const shortRun = run?.slice(0, 8) ?? '-'.padEnd(8)
  return `${time}  ${shortRun}  ${event.padEnd(11)}  ${text.replaceAll('\n', '; ')}`
}
