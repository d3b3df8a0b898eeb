/** Whether a manufacturer's weights and statements follow from the data to which it committed. */
import { isDeepStrictEqual } from 'node:util'
import { ZodError } from 'zod'
import { asReadSchema } from '../../config/components/as-read.ts'
import { componentAsRead } from '../../config/components/component.ts'
import {
  inUnitOf,
  requestFor,
  statementOf,
  survivorsOf
} from '../../config/components/contribution.ts'
import { quote } from '../../config/formats/wording.ts'
import { dataFile, weightBytes, WEIGHTS } from '../../node/evidence/proof.ts'
import type { SurvivorCounts } from '../../reliability/component.ts'
import { InputError } from '../../reliability/input-error.ts'
import { AuditFailure } from './failure.ts'
import { faultIn, type OpenedProof, wholeFile } from './proof-folder.ts'
import { LAYER_LIMITS } from '../../reliability/layered/diagram.ts'

/** Machines may differ by this much in a fit, so a smaller gap is never held against anyone. */
const ARITHMETIC = 1e-9

interface Refit {
  readonly survivors: SurvivorCounts
  readonly stated: object
}

/** What its node would have made of these data. Undefined if no node would have taken them. */
async function refit(
  { terms, folder }: OpenedProof,
  type: number,
  text: string
): Promise<Refit | undefined> {
  const { types, times, unit, confidence } = terms
  try {
    const component = await componentAsRead(asReadSchema.parse(JSON.parse(text)), dataFile(type))
    const request = requestFor(types, type, { times, confidence: confidence ?? undefined })
    const asked = inUnitOf(component, request, unit ?? undefined)
    const { method, supported, tested, renewsWear, priorDecides } = statementOf(component, asked)
    return {
      survivors: survivorsOf(component, types[type].count, asked),
      stated: {
        method,
        smoothing: component.smoothing,
        supported,
        tested,
        renewsWear,
        priorDecides
      }
    }
  } catch (error) {
    // Any other error may be this machine's own, and accuses nobody.
    if ([SyntaxError, ZodError, InputError].some(kind => error instanceof kind)) return undefined
    throw new AuditFailure(
      `the data in ${folder} could not be fitted here, which shows nothing against anyone`
    )
  }
}

/** The weights in the proof, in the shape of the true ones. Undefined if they have another. */
function shapedLike(bytes: Buffer, truth: readonly SurvivorCounts[]): SurvivorCounts[] | undefined {
  if (bytes.length !== weightBytes(truth).length) return undefined
  const values = new Float64Array(new Uint8Array(bytes).buffer)
  let at = 0
  // Each row follows its length.
  return truth.map(rows => rows.map(({ length }) => values.subarray(++at, (at += length))))
}

/** Weights are rounded from running totals, so those are compared. NaN gives NaN. */
function largestGap(one: SurvivorCounts, other: SurvivorCounts): number {
  let largest = 0
  one.forEach((row, column) => {
    let gap = 0
    row.forEach((value, working) => {
      gap += value - other[column][working]
      largest = Math.max(largest, value < 0 ? Infinity : Math.abs(gap))
    })
  })
  return largest
}

/** Gives the weights that it committed to, once they are known to be the right ones. */
export async function checkedWeights(opened: OpenedProof): Promise<SurvivorCounts[]> {
  const { terms, part } = opened
  const truth: SurvivorCounts[] = []
  for (const [type, { name }] of terms.types.entries()) {
    const refitted = await refit(opened, type, wholeFile(opened, dataFile(type)).toString())
    if (refitted === undefined)
      throw faultIn(opened, `its data for ${quote(name)} give no curve at all`)
    const { method, smoothing, supported, tested, renewsWear, priorDecides } = part.methods[type]
    const stated = { method, smoothing, supported, tested, renewsWear, priorDecides }
    if (!isDeepStrictEqual(stated, refitted.stated))
      throw faultIn(
        opened,
        `it stated another method or reach for ${quote(name)} than its data have`
      )
    truth.push(refitted.survivors)
  }
  const weights = shapedLike(wholeFile(opened, WEIGHTS), truth)
  if (weights === undefined)
    throw faultIn(opened, 'its weights are not those of these types and times')
  // A table's error bound has a unit for each type, and that of layers has one for them all.
  const tolerance = 10 ** -terms.precision / (terms.keyHolders ? LAYER_LIMITS.types : 1)
  for (const [type, { name }] of terms.types.entries()) {
    const gap = largestGap(weights[type], truth[type])
    if (!(gap <= tolerance))
      throw faultIn(
        opened,
        `its weights for ${quote(name)} are not what its data give`,
        gap < ARITHMETIC
      )
  }
  return weights
}
