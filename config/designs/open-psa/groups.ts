/** A model's common-cause groups. */
import {
  alphaFactorShares,
  betaFactorShares,
  greekLetterShares
} from '../../../reliability/common-cause.ts'
import { refusal } from '../../../reliability/diagnostic.ts'
import { quote } from '../../formats/wording.ts'
import type { XmlElement } from '../../formats/xml-file.ts'
import type { CauseGroup } from '../design-structure.ts'
import { checkAttributes, contentOf, nameOf, unsupported } from './elements.ts'
import type { Expressions } from './expressions.ts'
import type { PsaGroup } from './model.ts'

/** How far printed factors that should sum to 1 may be from it. */
const ROUNDING = 0.011

interface Model {
  readonly spoken: string
  /** The number of members that its first factor is for. */
  readonly firstLevel: number
  readonly shares: (members: number, factors: readonly number[]) => number[]
}

const BETA: Model = {
  spoken: 'beta factor',
  firstLevel: 2,
  shares: (members, [beta]) => betaFactorShares(members, beta)
}
const MODELS = new Map<string, Model>([
  ['beta-factor', BETA],
  ['mgl', { spoken: 'MGL', firstLevel: 2, shares: greekLetterShares }],
  ['alpha-factor', { spoken: 'alpha factor', firstLevel: 1, shares: alphaFactorShares }],
  ['phi-factor', { spoken: 'phi factor', firstLevel: 1, shares: (_, factors) => [...factors] }]
])
const PARTS = ['members', 'distribution', 'factors', 'factor']

export function readGroup(group: PsaGroup, expressions: Expressions): CauseGroup {
  const { definition } = group
  const { place } = definition
  checkAttributes(definition, ['name', 'model', 'role'])
  const subject = `the common-cause group ${quote(nameOf(definition))}`
  const model = MODELS.get(definition.attributes.get('model')?.toLowerCase() ?? '')
  if (model === undefined) {
    const hint = 'Write model="beta-factor", "MGL", "alpha-factor" or "phi-factor".'
    throw refusal('bad-common-cause', `${subject} has no known model`, hint, place)
  }
  const stray = contentOf(definition).find(({ tag }) => !PARTS.includes(tag))
  if (stray !== undefined) throw unsupported(stray, PARTS)

  const members = group.members.map(({ id }) => id)
  if (members.length < 2) {
    const hint = 'List them in <members>, or remove the group.'
    throw refusal('bad-common-cause', `${subject} has fewer than two members`, hint, place)
  }
  const elements = contentOf(definition).flatMap(factorElements)
  const isBeta = model === BETA
  if (elements.length === 0 || (isBeta && elements.length > 1)) {
    const hint = isBeta ? 'A beta factor is one <factor>.' : 'List them in <factors>.'
    throw refusal('bad-common-cause', `${subject} has ${elements.length} factors`, hint, place)
  }
  const ordered = isBeta ? elements : byLevel(elements, model.firstLevel, members.length)
  const factors = ordered.map(element => factorIn(element, group.scope, expressions))
  const sum = factors.reduce((total, factor) => total + factor)
  if (model.firstLevel === 1 && Math.abs(sum - 1) > ROUNDING) {
    const problem = `the factors of ${subject} sum to ${Number(sum.toPrecision(4))}, not to 1`
    throw refusal('bad-common-cause', problem, 'Give one for each level, from 1 member on.', place)
  }
  return { members, shares: model.shares(members.length, factors), model: model.spoken, place }
}

function factorElements(part: XmlElement): XmlElement[] {
  if (part.tag === 'factors') return contentOf(part)
  return part.tag === 'factor' ? [part] : []
}

/** A factor that states no level follows the one before. No level may be skipped. */
function byLevel(
  elements: readonly XmlElement[],
  firstLevel: number,
  members: number
): XmlElement[] {
  let level = firstLevel - 1
  const levelled = elements.map(element => {
    level = Number(element.attributes.get('level') ?? level + 1)
    return { element, level }
  })
  levelled.sort((one, other) => one.level - other.level)
  return levelled.map(({ element, level }, index) => {
    if (level === firstLevel + index && level <= members) return element
    const hint =
      `With ${members} members, give one for each level from ${firstLevel} on, ` +
      `and none above ${members}.`
    throw refusal('bad-common-cause', `this factor is for level ${level}`, hint, element.place)
  })
}

function factorIn(element: XmlElement, scope: string, expressions: Expressions): number {
  if (element.tag !== 'factor') throw unsupported(element, ['factor'])
  checkAttributes(element, ['level'])
  const factor = expressions.inside(element, scope)
  if (factor.constant && factor.at(0) >= 0 && factor.at(0) <= 1) return factor.at(0)
  const problem = 'a common-cause factor must be a constant from 0 to 1'
  throw refusal('bad-common-cause', problem, 'Write 10% as 0.1.', element.place)
}
