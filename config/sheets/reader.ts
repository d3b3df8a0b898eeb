// The one way to read a sheet: table, frame, mapping and values, with rules after each stage.
import { type Diagnostic, refusal } from '../../reliability/diagnostic.ts'
import { InputError } from '../../reliability/input-error.ts'
import { readTable, withEachDelimiter } from '../formats/tables/table-file.ts'
import type { Table } from '../formats/tables/table.ts'
import { applyRules, type Rule } from '../rule.ts'
import { frameOf } from './frame.ts'
import { closingNotes } from './mapping.ts'
import type { Frame, Mapping, Reading, Vocabulary } from './sheet.ts'

export interface Reader<Said extends Reading, Mapped extends Frame<Said> & Mapping, Parsed> {
  readonly vocabulary: Vocabulary
  /** What is said of a file in which the vocabulary finds no data. */
  readonly noData: { readonly problem: string; readonly hint: string }
  readonly infer: (frame: Frame<Said>) => Mapped
  readonly parse: (sheet: Mapped) => Parsed
  readonly rules: {
    readonly frame: ReadonlyArray<Rule<Frame<Said>>>
    readonly mapping: ReadonlyArray<Rule<Mapped>>
    readonly values: ReadonlyArray<Rule<Parsed>>
  }
}

/** As far as the reading got. */
export interface Stages<Mapped, Parsed> {
  table?: Table
  frame?: Frame
  mapped?: Mapped
  parsed?: Parsed
  readonly warnings: Diagnostic[]
  refusal?: InputError
}

/** A sheet with its values. The warnings are those of reading its numbers. */
export type Values = Frame & { readonly numberWarnings: readonly Diagnostic[] }

/** Never throws for a fault in the file, so that a refused sheet can still be shown. */
export async function trySheet<
  Said extends Reading,
  Mapped extends Frame<Said> & Mapping,
  Parsed extends Values
>(
  source: string | Table,
  reading: NoInfer<Said>,
  reader: Reader<Said, Mapped, Parsed>
): Promise<Stages<Mapped, Parsed>> {
  const { rules } = reader
  const stages: Stages<Mapped, Parsed> = { warnings: [] }
  const { warnings } = stages
  try {
    const table = typeof source === 'string' ? await readTable(source, reading) : source
    stages.table = table
    const frame = firstFrame(table, reading, reader)
    stages.frame = frame
    warnings.push(...frame.table.warnings, ...applyRules(rules.frame, frame, frame.place))
    stages.mapped = reader.infer(frame)
    warnings.push(...applyRules(rules.mapping, stages.mapped, frame.place))
    const parsed = reader.parse(stages.mapped)
    warnings.push(...parsed.numberWarnings, ...applyRules(rules.values, parsed, frame.place))
    frame.notes.push(...closingNotes(stages.mapped))
    stages.parsed = parsed
  } catch (error) {
    if (!(error instanceof InputError)) throw error
    stages.refusal = error
  }
  return stages
}

/** The values and their warnings. Throws the refusal, if there is one. */
export function valuesOf<Parsed>(
  stages: Stages<unknown, Parsed>
): Parsed & { warnings: Diagnostic[] } {
  if (stages.parsed === undefined) throw stages.refusal ?? new Error('a sheet was left unread')
  return { ...stages.parsed, warnings: stages.warnings }
}

/** A delimiter is told by the plain numbers beside it, so "50 FIT" can lead to the wrong one. */
function firstFrame<Said extends Reading>(
  table: Table,
  reading: Said,
  { vocabulary, noData }: Pick<Reader<Said, never, never>, 'vocabulary' | 'noData'>
): Frame<Said> {
  const needsHeader = vocabulary.headerByPosition === undefined
  for (const candidate of needsHeader ? withEachDelimiter(table) : [table]) {
    const frame = frameOf(candidate, reading, vocabulary)
    if (frame !== undefined) return frame
  }
  throw refusal('no-data', noData.problem, noData.hint, { file: table.file })
}
