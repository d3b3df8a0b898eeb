import { join } from 'node:path'
import { parse, stringify } from 'yaml'
import * as z from 'zod'
import { readCurve } from '../../config/readers/curve/reader.ts'
import { lifeDataKeys } from '../../config/readers/life-data/keys.ts'
import { readLifeData } from '../../config/readers/life-data/reader.ts'
import { readPartsList } from '../../config/readers/parts-list/reader.ts'
import { readSignatureTable } from '../../config/readers/signature/reader.ts'
import { diagnosticOf } from '../../reliability/diagnostic.ts'
import { InputError } from '../../reliability/input-error.ts'
import { scratch } from './scratch.ts'

const keys = z.object({
  ...lifeDataKeys,
  columns: z.record(z.string(), z.string()).optional(),
  unit: z.string().default('hours')
})

/** The keys as the product gets them from YAML, in which every scalar is text. */
const readingOf = written => keys.parse(parse(stringify(written), { schema: 'failsafe' }))

/** In a text, ¶ ends a line. */
export const savedSheet = text => join(scratch({ sheet: text.replaceAll('¶', '\n') }), 'sheet')

const READERS = {
  life: async (file, reading) => {
    const { data, warnings } = await readLifeData(file, reading)
    return { values: data, warnings }
  },
  curve: async (file, reading) => {
    const { times, survival, warnings } = await readCurve(file, reading)
    return { values: { times, survival }, warnings }
  },
  parts: async (file, reading) => {
    const list = await readPartsList(file, reading, new Set(['P', 'Q']))
    const parts = [...list.names].map(list.partCalled).filter(Boolean)
    const warnings = [...list.warnings, ...parts.flatMap(part => part.warnings)]
    return { values: parts.map(({ law }) => law.definition), warnings }
  },
  signature: async (file, reading) => {
    const { signature, warnings } = await readSignatureTable(file, reading)
    return { values: signature, warnings }
  }
}

/** The values, unless the sheet is refused, and the warnings or the refusal. */
export async function readAs(reader, text, written = {}) {
  try {
    const { values, warnings } = await READERS[reader](savedSheet(text), readingOf(written))
    return { values, diagnostics: warnings }
  } catch (error) {
    if (!(error instanceof InputError)) throw error
    return { diagnostics: [diagnosticOf(error)] }
  }
}
