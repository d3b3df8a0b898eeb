/** Changes the `peers` of node.yaml, and keeps its comments and the spelling of everything else. */
import { chownSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs'
import { type Document, isMap, isScalar, isSeq, parseDocument, Scalar, visit, YAMLSeq } from 'yaml'
import { InputError } from '../reliability/input-error.ts'
import { loadNodeConfig, type Peer } from './node-config.ts'
import { readTextFile } from './formats/text-file.ts'

/**
 * Removes the peers that `drop` picks, adds `added`, and gives those removed. The file is replaced
 * whole or not at all.
 */
export function editPeers(
  file: string,
  drop: (peer: Peer) => boolean,
  added?: Omit<Peer, 'place'>
): Peer[] {
  const before = loadNodeConfig(file).peers
  const text = readTextFile(file).replace(/[\u00a0\u202f]/g, ' ')
  const document = parseDocument(text, { schema: 'failsafe' })
  keepCommentsUnderBlankKeys(document)
  const list = peerList(document, file)
  for (let index = before.length - 1; index >= 0; index--)
    if (drop(before[index])) removeKeepingComments(list, index)
  if (added !== undefined) {
    // Unquoted, a name such as "null" would be read back as no name.
    const name = Object.assign(new Scalar(added.name), { type: Scalar.QUOTE_DOUBLE })
    list.add(document.createNode({ ...added, name }, { flow: true }))
    list.flow = false
  }
  replaceFile(file, document.toString({ lineWidth: 0 }))
  return before.filter(drop)
}

/** The library would move them up onto the key's line. */
function keepCommentsUnderBlankKeys(document: Document): void {
  visit(document, {
    Scalar: (_, node) => {
      if (node.source !== '' || node.type !== Scalar.PLAIN || !node.comment) return
      node.commentBefore = node.comment
      node.comment = undefined
    }
  })
}

function peerList(document: Document, file: string): YAMLSeq {
  const found: unknown = document.get('peers', true)
  if (isSeq(found)) return found
  if (!isMap(document.contents) || !(found === undefined || isScalar(found)))
    throw new InputError('"peers" is not written as a plain list', 'Edit it by hand.', { file })
  const list = new YAMLSeq()
  list.commentBefore =
    [found?.commentBefore, found?.comment].filter(Boolean).join('\n') || undefined
  document.set('peers', list)
  return list
}

function removeKeepingComments(list: YAMLSeq, index: number): void {
  const [removed] = list.items.splice(index, 1)
  const next: unknown = list.items[index]
  if (!isMap(removed) || !removed.commentBefore) return
  if (isMap(next))
    next.commentBefore = [removed.commentBefore, next.commentBefore].filter(Boolean).join('\n')
  else list.comment = [removed.commentBefore, list.comment].filter(Boolean).join('\n')
}

function replaceFile(file: string, text: string): void {
  const target = realpathSync(file)
  const draft = `${target}.${process.pid}.tmp`
  try {
    const { mode, uid, gid } = statSync(target)
    writeFileSync(draft, text, { mode, flush: true })
    if (process.getuid?.() === 0) chownSync(draft, uid, gid)
    loadNodeConfig(draft)
    renameSync(draft, target)
  } catch (error) {
    if (error instanceof InputError)
      throw new InputError(`with this change, ${error.problem}`, error.hint, { file })
    throw new InputError(
      `cannot write the file (${(error as NodeJS.ErrnoException).code})`,
      'Run the command as the user who owns it.',
      { file }
    )
  } finally {
    rmSync(draft, { force: true })
  }
}
