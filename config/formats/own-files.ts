/** Tells survseal's own files apart, so that one that is given in the wrong place gets its name. */
import { refusal } from '../../reliability/diagnostic.ts'
import { InputError } from '../../reliability/input-error.ts'
import { MEBIBYTE, readTextFile } from './text-file.ts'

const MAX_BYTES = 4 * MEBIBYTE

/** `keys` are those at the top of the file, where `a|b` is either. The first that fits is taken. */
const KINDS = {
  invitation: {
    noun: 'an invitation',
    keys: 'format designer terms',
    use: 'A manufacturer gives it to "survseal join".'
  },
  reply: {
    noun: 'a reply',
    keys: 'format invitation',
    use: 'The designer gives it after the chain file, as in "survseal accept chain.yaml reply.json".'
  },
  receipt: {
    noun: 'a receipt',
    keys: 'terms designerSignature',
    use: 'Give it to "survseal audit" with --receipt.'
  },
  evidence: {
    noun: 'a list of evidence',
    keys: 'survseal plan files',
    use: 'Give its folder to "survseal audit".'
  },
  result: {
    noun: "a run's result",
    keys: 'times survival errorBound',
    use: 'Give it to "survseal audit" with --result.'
  },
  key: {
    noun: "a node's secret key",
    keys: 'version privateKey',
    use: 'Keep it in its home, and send it to nobody.'
  },
  log: {
    noun: "a node's log",
    keys: 'version time event text',
    use: 'Read it with "survseal log".'
  },
  chain: {
    noun: 'a chain file',
    keys: 'design times chain',
    use: 'The designer gives it first to commands such as "invite", "accept" and "run".'
  },
  design: {
    noun: 'a design',
    keys: 'types graph|blocks|faultTree|signature',
    use: 'Name it as "design" in a chain file, and give that file.'
  },
  settings: {
    noun: "a node's settings",
    keys: 'name listen|peers|policy|components',
    use: 'Name its folder with --home.'
  }
}

export type OwnKind = keyof typeof KINDS

export const nounOf = (kind: OwnKind): string => KINDS[kind].noun

/** Of JSON, of the first of its lines, or of YAML. */
function topKeys(text: string): string[] {
  for (const json of [text.replaceAll('\n', ''), text.split('\n', 1)[0]]) {
    try {
      return Object.keys(JSON.parse(json) as object)
    } catch {
      // It may be one of the other forms.
    }
  }
  return text.match(/^\w+(?=:(\s|$))/gm) ?? []
}

function kindOf(text: string): OwnKind | undefined {
  if (text.length > MAX_BYTES) return undefined
  const found = new Set(topKeys(text))
  const has = (either: string): boolean => either.split('|').some(key => found.has(key))
  return (Object.keys(KINDS) as OwnKind[]).find(kind => KINDS[kind].keys.split(' ').every(has))
}

/** The refusal of `text`, if it is one of our files and not the one whose noun is `wanted`. */
export function misplaced(text: string, wanted: string, file: string): InputError | undefined {
  const kind = kindOf(text)
  if (kind === undefined || nounOf(kind) === wanted) return undefined
  return refusal('wrong-format', `this is ${nounOf(kind)}, not ${wanted}`, KINDS[kind].use, {
    file
  })
}

export function refuseMisplaced(file: string, wanted: OwnKind): void {
  const error = misplaced(textOf(file), nounOf(wanted), file)
  if (error !== undefined) throw error
}

/** Where `read` refuses the file because it is another of ours, that is the error. */
export function readAs<T>(wanted: OwnKind, file: string, read: () => T): T {
  try {
    return read()
  } catch (error) {
    if (error instanceof InputError) refuseMisplaced(file, wanted)
    throw error
  }
}

function textOf(file: string): string {
  try {
    return readTextFile(file, MAX_BYTES)
  } catch {
    return ''
  }
}
