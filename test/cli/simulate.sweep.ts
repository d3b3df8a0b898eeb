import { it } from 'vitest'
import { noReference } from '../support/reference.ts'
import { expectReferenceAnswers } from './reliability-theory.ts'

it.skipIf(noReference).each([
  ['aslett2015', 3],
  ['braking', 5],
  ['coolen-fig3', 6],
  ['five-types', 2]
])("gives ReliabilityTheory's answers for %s at precision %d", expectReferenceAnswers)
