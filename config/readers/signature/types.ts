// A signature's table at each stage of its reading.
import type { Signature } from '../../../reliability/signature.ts'
import type { Values } from '../../sheets/reader.ts'
import type { Column, Frame, Mapping } from '../../sheets/sheet.ts'

export const SIGNATURE_ROLES = { probability: 'the probability that the system works' }

/** How far rounding may take a probability out of range or order: one unit of R's seventh digit. */
export const ROUNDING = 1.0001e-7

export interface SignatureSheet extends Frame, Mapping {
  readonly types: readonly string[]
  readonly typeColumns: readonly Column[]
  readonly probability: Column
}

export interface SignatureTable extends SignatureSheet, Values {
  readonly signature: Signature
  /** By row of the signature, its line in the file, or 0 if it has none. */
  readonly lines: Int32Array
}
