// The zip archive of XML parts that an xlsx file is. Parts are streamed, so a small file cannot
// fill the memory.
import { SaxesParser } from 'saxes'
import yauzl from 'yauzl'
import { refusal } from '../../../reliability/diagnostic.ts'
import { InputError } from '../../../reliability/input-error.ts'
import { MEBIBYTE } from '../text-file.ts'

const MAX_UNPACKED_BYTES = 512 * MEBIBYTE
const MAX_PARTS = 10_000
const MAX_DEPTH = 100

/** Names come without their namespace prefix. `close` gets the text since the last tag. */
export interface XmlVisitor {
  open?: (name: string, attributes: Record<string, string | undefined>) => void
  close?: (name: string, text: string) => void
}

export interface Archive {
  has: (part: string) => boolean
  visit: (part: string, visitor: XmlVisitor) => Promise<void>
}

export function damaged(file: string): InputError {
  return refusal(
    'unreadable-file',
    'this workbook is damaged or incomplete',
    'Open it in a spreadsheet, and save it again as .xlsx or CSV.',
    { file }
  )
}

export async function openArchive(bytes: Buffer, file: string): Promise<Archive> {
  const tooLarge = refusal(
    'too-large',
    `this workbook unpacks to more than the limit of ${MAX_UNPACKED_BYTES / MEBIBYTE} MiB ` +
      `or ${MAX_PARTS} parts`,
    'Save the one sheet as CSV.',
    { file }
  )
  // The libraries' own messages could quote the data.
  const fail = (error: unknown): never => {
    throw error instanceof InputError ? error : damaged(file)
  }
  // yauzl stops a part that unpacks to more than it declares, so the declared sizes can be trusted.
  const zip = await yauzl.fromBufferPromise(bytes, { validateEntrySizes: true }).catch(fail)
  if (zip.entryCount > MAX_PARTS) throw tooLarge
  const entries = new Map<string, yauzl.Entry>()
  for (const entry of await Array.fromAsync(zip.eachEntry()).catch(fail))
    entries.set(entry.fileName.toLowerCase(), entry)

  let unpacked = 0
  const visit = async (part: string, visitor: XmlVisitor): Promise<void> => {
    const entry = entries.get(part.toLowerCase())
    if (entry === undefined) throw damaged(file)
    unpacked += entry.uncompressedSize
    if (unpacked > MAX_UNPACKED_BYTES) throw tooLarge
    const parser = xmlParser(visitor)
    const decoder = new TextDecoder()
    for await (const chunk of await zip.openReadStreamPromise(entry))
      parser.write(decoder.decode(chunk as Buffer, { stream: true }))
    parser.close()
  }
  return {
    has: part => entries.has(part.toLowerCase()),
    visit: async (part, visitor) => visit(part, visitor).catch(fail)
  }
}

function xmlParser({ open, close }: XmlVisitor): {
  write: (xml: string) => void
  close: () => void
} {
  const parser = new SaxesParser<{ xmlns: false; position: false }>({
    xmlns: false,
    position: false
  })
  const local = (name: string): string => name.slice(name.indexOf(':') + 1)
  let text = ''
  let depth = 0
  parser.on('opentag', ({ name, attributes }) => {
    depth++
    if (depth > MAX_DEPTH) throw new RangeError('nested too deeply')
    text = ''
    open?.(local(name), attributes)
  })
  parser.on('text', more => {
    text += more
  })
  parser.on('cdata', more => {
    text += more
  })
  parser.on('closetag', ({ name }) => {
    depth--
    close?.(local(name), text)
  })
  return parser
}
