/**
 * Limits which of a user's files this process reads. A study that came through the page may name
 * any path, and an error would then quote what is there.
 */
import { existsSync, realpathSync } from 'node:fs'
import { isAbsolute, relative, sep } from 'node:path'
import { refusal } from '../../reliability/diagnostic.ts'

let allowed: readonly string[] | undefined

/** Each is a file or a folder. With none given, every path is allowed again. */
export function confineReading(paths: readonly string[] | undefined): void {
  allowed = paths
}

export function isWithin(path: string, outer: string): boolean {
  const way = relative(outer, path)
  return way.split(sep)[0] !== '..' && !isAbsolute(way)
}

/** The spelling is judged first, since on Windows even a look at a path can dial a server. */
export function isReallyWithin(path: string, outer: string): boolean {
  if (!isWithin(path, outer)) return false
  return !existsSync(path) || isWithin(realpathSync(path), realpathSync(outer))
}

export const mayRead = (file: string): boolean =>
  allowed?.some(outer => isReallyWithin(file, outer)) ?? true

export function checkConfinement(file: string): void {
  if (mayRead(file)) return
  throw refusal(
    'outside-study',
    "this is outside the study's folder, so the page does not read it",
    'Copy it into that folder, and name it there. ' +
      'Or keep the study where it is, and start the page with "survseal open chain.yaml".',
    { file }
  )
}
