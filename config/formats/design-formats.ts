/** Tells the formats of graphs and fault trees apart, so that one that is not read gets its name. */
import { existsSync } from 'node:fs'
import { dirname, resolve } from 'node:path'
import { refusal } from '../../reliability/diagnostic.ts'
import { mayRead } from './confinement.ts'
import { InputError, type Place } from '../../reliability/input-error.ts'
import { misplaced } from './own-files.ts'
import { decodeText, MEBIBYTE, readBytes } from './text-file.ts'
import { quote } from './wording.ts'

export const MAX_TREE_BYTES = 32 * MEBIBYTE
const OPENING_BYTES = 65_536

interface Format {
  readonly name: string
  readonly mend: string
  /** For the opening of the file, without its comments. */
  readonly text?: RegExp
  /** For what its contents do not tell. */
  readonly extension?: RegExp
}

const AS_TREE = 'Name it in design.yaml as "faultTree", beside "types".'
const EXPORT =
  'Export the tree as Open-PSA XML or as a Galileo file, and name that as "faultTree" in design.yaml.'
const AS_LINKS =
  'Write its links under "graph" in design.yaml, from s to t, as in s -- A -- B:C -- t.'
const EITHER = `${EXPORT} For a network, write the links under "graph", as in s -- A -- t.`

const OPEN_PSA = { name: 'an Open-PSA model', mend: AS_TREE, text: /<(\w+:)?(opsa-mef|open-psa)\b/ }
const XML = { name: 'XML', mend: EITHER, text: /^</ }
const GALILEO = {
  name: 'a Galileo fault tree',
  mend: AS_TREE,
  text: /^toplevel\s+["\w]|\s(lambda|prob|dorm) *=.*;|^\S+\s+(and|or|\d+of\d+|[cwh]sp|fdep)\s.*;/im,
  extension: /\.dft$/i
}
/** The first that fits is taken. */
const FORMATS: readonly Format[] = [
  OPEN_PSA,
  { name: 'a GraphML graph', mend: AS_LINKS, text: /^<[^]*<graphml\b|^<graphml\b/ },
  { name: 'a draw.io drawing', mend: EITHER, text: /<(mxfile|mxGraphModel)\b/ },
  XML,
  { name: 'a Graphviz DOT graph', mend: AS_LINKS, text: /^(strict\s+)?(di)?graph\b[^:{]*\{/i },
  { name: 'a GML graph', mend: AS_LINKS, text: /^(Creator .*\s+)?graph\s*\[/ },
  { name: 'a Mermaid chart', mend: AS_LINKS, text: /^(graph|flowchart) +(T[DB]|BT|LR|RL)\b/ },
  { name: 'JSON', mend: EITHER, text: /^[{[]\s*["{[]/ },
  { name: 'an Aralia fault tree', mend: EXPORT, text: /^\S+ *:= *[(@\w-]/m },
  {
    name: 'a SAPHIRE export',
    mend: EXPORT,
    text: /^\^EOS|^[\w-]+, *[\w-]+ *= *$/m,
    extension: /\.(ftl|mard|sra)$/i
  },
  {
    name: 'a CAFTA or FTAP fault tree',
    mend: EXPORT,
    text: /^ENDTREE\b/m,
    extension: /\.(caf|ftp|ftap)$/i
  },
  GALILEO,
  { name: 'a spreadsheet', mend: EITHER, extension: /\.(xls[xmb]?|ods|csv|tsv)$/i },
  { name: 'a drawing or a document', mend: EITHER, extension: /\.(pdf|png|jpe?g|vsdx?|docx?)$/i }
]

const withoutComments = (text: string): string =>
  text.replace(/\/\*[^]*?(\*\/|$)|(?<![^\n])[ \t]*(\/\/|#).*/g, '').trim()

/** A file that is not text gets an opening that fits no format. */
function openingOf(file: string): string {
  const bytes = readBytes(file, MAX_TREE_BYTES)
  try {
    return withoutComments(decodeText(bytes, file)).slice(0, OPENING_BYTES)
  } catch (error) {
    if (!(error instanceof InputError)) throw error
    if (error.code === 'wrong-format' || formatOf('', file) !== undefined) return '\0'
    throw error
  }
}

function formatOf(opening: string, file = ''): Format | undefined {
  // Long lines would slow the patterns down.
  const short = opening.replace(/^(.{300}).+/gm, '$1;')
  return (
    FORMATS.find(({ text }) => text?.test(short)) ??
    FORMATS.find(({ extension }) => extension?.test(file))
  )
}

/** The XML reader has the last word on any XML that is not known to be something else. */
export function treeFormatOf(file: string): 'Open-PSA' | 'Galileo' {
  const opening = openingOf(file)
  if (opening === '')
    throw refusal('empty-file', 'the file is empty', 'Check that it was saved.', { file })
  const format = formatOf(opening, file)
  if (format === GALILEO) return 'Galileo'
  if (format === OPEN_PSA || format === XML) return 'Open-PSA'
  const ours = misplaced(opening, 'a fault tree', file)
  if (ours !== undefined) throw ours
  const what = format === undefined ? 'in an unknown format' : format.name
  const problem = `this is ${what}, and "faultTree" takes only Open-PSA XML and Galileo files`
  throw refusal('wrong-format', problem, format?.mend ?? EXPORT, { file })
}

/** `text` is the value of "graph", which may be pasted from another format, or name a file. */
export function refuseForeignGraph(text: string, place: Place): void {
  const file = resolve(dirname(place.file), text)
  const mayBeName = /^.{1,300}$/.test(text) && !/--|->|<-| - /.test(text)
  const exists = mayBeName && mayRead(file) && existsSync(file)
  const isFileName = exists || (mayBeName && /\.\w{2,8}$/.test(text))
  const opening = exists ? openingOf(file) : withoutComments(text.slice(0, OPENING_BYTES))
  const format = formatOf(opening, isFileName ? file : '')
  if (format === undefined && !isFileName) return
  const what = format?.name ?? 'a file'
  const found = isFileName ? `names ${quote(text)}, which is ${what}` : `holds ${what}`
  const problem = `"graph" ${found}, but takes only links in its own notation`
  throw refusal('wrong-format', problem, format?.mend ?? AS_LINKS, place)
}

/** For a design file that has been refused. A design may itself be written as JSON. */
export function refuseForeignDesign(file: string): void {
  const opening = openingOf(file)
  if (/(^|[{,])\s*"?(types|blocks|faultTree|signature)"?\s*:/m.test(opening)) return
  const format = formatOf(opening, file)
  if (format === undefined) return
  const problem = `this is ${format.name}, and a design is a YAML file with keys such as "types"`
  throw refusal('wrong-format', problem, format.mend, { file })
}
