/** A study as a table: a row for each combination of the secret types' counts. */
import { MAX_MANUFACTURERS, MAX_TABLE_AXES } from '../protocol/planning/plan.ts'
import { type Diagnostic, refusal } from '../reliability/diagnostic.ts'
import { InputError } from '../reliability/input-error.ts'
import { padSignature } from '../reliability/padding.ts'
import { rowCount } from '../reliability/signature.ts'
import { checkCells, checkSignatureSize } from '../reliability/size-limits.ts'
import type { SystemTable, TableRequest } from '../reliability/system-table.ts'
import type { Chain } from './chain.ts'
import { tableOf } from './designs/design-table.ts'
import type { Design } from './designs/design.ts'
import type { CountedAxis } from './study-axes.ts'

export function tabled(
  chain: Chain,
  design: Design,
  ofMakers: ReadonlyArray<readonly CountedAxis[]>,
  request: Omit<TableRequest, 'made'>
): { table: SystemTable; isCoherent: boolean; warnings: Diagnostic[] } {
  checkChain(chain, ofMakers)
  const made = ofMakers.flat()
  const { table, warnings } = tableOf(design, { ...request, made: made.map(({ key }) => key) })
  const isCoherent = table.signatures[0].mayFall !== true
  return { table: padded(table, made, chain), isCoherent, warnings }
}

function checkChain(
  { manufacturers }: Chain,
  ofMakers: ReadonlyArray<readonly CountedAxis[]>
): void {
  if (manufacturers.length > MAX_MANUFACTURERS) {
    const problem = `"chain" has ${manufacturers.length} manufacturers, and the most for a table is ${MAX_MANUFACTURERS}`
    const hint = 'List fewer: one manufacturer can have several types.'
    throw refusal('table-too-large', problem, hint, manufacturers[MAX_MANUFACTURERS].place)
  }
  const crowded = ofMakers.findIndex(({ length }) => length > MAX_TABLE_AXES)
  if (crowded < 0) return
  const { name, place } = manufacturers[crowded]
  const problem = `${name} would have ${ofMakers[crowded].length} types and services, and the most for a table is ${MAX_TABLE_AXES}`
  throw refusal('table-too-large', problem, 'Merge those that are alike.', place)
}

function padded(
  table: SystemTable,
  made: readonly CountedAxis[],
  { pad, file }: Chain
): SystemTable {
  if (pad.size === 0) return table
  const { signatures } = table
  const counts = signatures[0].counts.map((count, type) => made.at(type)?.count ?? count)
  try {
    checkSignatureSize(counts)
    checkCells(rowCount(counts), signatures.length)
  } catch (error) {
    throw error instanceof InputError
      ? error.with({ problem: `with "pad", ${error.problem}`, hint: 'Pad less.', place: { file } })
      : error
  }
  return { ...table, signatures: signatures.map(signature => padSignature(signature, counts)) }
}
