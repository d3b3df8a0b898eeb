/** A process's CPU time and memory, from Linux's /proc. */
import { readFileSync } from 'node:fs'

const TICKS_A_SECOND = 100

function statFields(pid: number | 'self' | undefined): number[] {
  return readFileSync(`/proc/${pid}/stat`, 'utf8')
    .replace(/^.*\) /, '')
    .split(' ')
    .map(Number)
}

export function cpuSeconds(pid: number | undefined): number {
  const [user, system] = statFields(pid).slice(11)
  return (user + system) / TICKS_A_SECOND
}

/** Of this process's descendants that have ended. */
export function endedChildrenCpuSeconds(): number {
  const [user, system] = statFields('self').slice(13)
  return (user + system) / TICKS_A_SECOND
}

/** Gives a function for the share of CPU time since now that a virtual machine's host has withheld. */
export function watchStolenShare(): () => number {
  const ticks = (): number[] =>
    readFileSync('/proc/stat', 'utf8').split(/\s+/, 9).slice(1).map(Number)
  const before = ticks()
  return () => {
    const spent = ticks().map((count, index) => count - before[index])
    return spent[7] / spent.reduce((sum, count) => sum + count)
  }
}

export function residentBytes(pid: number | undefined, when: 'now' | 'peak'): number {
  const line = when === 'peak' ? /VmHWM:\s+(\d+)/ : /VmRSS:\s+(\d+)/
  return 1024 * Number(line.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1])
}
