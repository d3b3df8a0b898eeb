/** What the files that declare commands share. */
import { type Command, InvalidArgumentError } from 'commander'
import type { Options } from '../options.ts'

export interface Declaring {
  readonly command: (usage: string, description: string, ...examples: string[]) => Command
  /** A command's own options, with those that every command is given. */
  readonly options: <Own>(own?: Own) => Options & Own
}

export const repeatable = (value: string, earlier: string[] = []): string[] => [...earlier, value]

/** Refuses an option that is given twice, where ignoring the first would mislead. */
export function once(value: string, earlier: string | undefined): string {
  if (earlier !== undefined) throw new InvalidArgumentError('Give this option once.')
  return value
}
