/** Files and folders that are written under another name, and moved into place once they are whole. */
import { randomBytes } from 'node:crypto'
import { existsSync, readdirSync, rmSync } from 'node:fs'
import { join, parse } from 'node:path'

/** Tells this process from an earlier one that had its id, as each does in a container. */
const OWN = `${process.pid}-${Math.round(performance.timeOrigin).toString(36)}`

export const draftPath = (folder: string, prefix: string): string =>
  join(folder, `${prefix}${OWN}-${randomBytes(6).toString('hex')}`)

/** Removes those of a process that was killed. */
export function removeStaleDrafts(folder: string, prefix: string): void {
  const drafts = readdirSync(folder).filter(name => name.startsWith(prefix))
  for (const name of drafts.filter(draft => !isAlive(draft.slice(prefix.length))))
    rmSync(join(folder, name), { recursive: true, force: true })
}

function isAlive(mark: string): boolean {
  const pid = Number(/^(\d+)-\w+-\w+$/.exec(mark)?.[1])
  if (pid === process.pid) return mark.startsWith(OWN)
  try {
    return pid > 0 && process.kill(pid, 0)
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM'
  }
}

/** Such as "curve-2.csv", for a file that cannot have its own name. */
export function freeName(folder: string, wanted: string): string {
  const { name, ext } = parse(wanted)
  let number = 2
  while (existsSync(join(folder, `${name}-${number}${ext}`))) number++
  return `${name}-${number}${ext}`
}

export const unusedName = (folder: string, wanted: string): string =>
  existsSync(join(folder, wanted)) ? freeName(folder, wanted) : wanted
