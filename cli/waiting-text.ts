import type { Attendee } from '../node/job.ts'

export function awaitedText({ name, why, lastSeen }: Attendee): string {
  const seen = lastSeen === null ? 'not seen yet' : `last seen ${lastSeen.slice(0, 16)}Z`
  return `for ${name}, ${seen}: ${why}`
}
