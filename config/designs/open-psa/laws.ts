/** The laws that a model gives its basic events. */
import { refusal } from '../../../reliability/diagnostic.ts'
import { InputError } from '../../../reliability/input-error.ts'
import { type Chances, sameLaw } from '../../../reliability/law.ts'
import { quote } from '../../formats/wording.ts'
import type { XmlElement } from '../../formats/xml-file.ts'
import { type LawSource, type OwnPart, unusablePart } from '../own-parts.ts'
import { isBuiltInLaw, UNUSABLE_LAW } from './built-in-laws.ts'
import { checkAttributes, contentOf, lineOf, withDescendants } from './elements.ts'
import type { Expressions } from './expressions.ts'
import type { PsaModel } from './model.ts'
import { checkPower } from './units.ts'
import { usageOf } from './usage.ts'

/** Whether a law that cannot be read is seen to say more than a lifetime. */
function showsService(element: XmlElement): boolean {
  const hasOtherTime = ({ children }: XmlElement): boolean =>
    children.length > 1 && !children[children.length - 1].tag.endsWith('mission-time')
  const laws = withDescendants(element).filter(isBuiltInLaw)
  return laws.some(law => law.tag === 'GLM' || law.tag === 'periodic-test' || hasOtherTime(law))
}

export function lawsOf(model: PsaModel, expressions: Expressions): LawSource {
  const basicEvents = new Map(model.events.ofKind('basic-event').map(event => [event.id, event]))
  const groupOf = new Map(
    model.groups.flatMap(group => group.members.map(({ id }) => [id, group] as const))
  )
  const lawIn = (element: XmlElement, scope: string): OwnPart => {
    checkAttributes(element, ['name', 'role'])
    const expression = expressions.inside(element, scope)
    checkPower(element, expression, 0)
    const { at, chances, constant, fixedTime, definition, restorations } = expression
    const complemented = (time: number): Chances => ({ working: 1 - at(time), failing: at(time) })
    return {
      law: {
        constant,
        at: chances ?? complemented,
        definition,
        ...(restorations && { restorations })
      },
      place: element.place,
      fixedTime: constant && fixedTime,
      ...usageOf(expression)
    }
  }
  const partIn = (name: string, element?: XmlElement, scope = ''): OwnPart | undefined => {
    if (element === undefined) return undefined
    try {
      return contentOf(element).length > 0 ? lawIn(element, scope) : undefined
    } catch (error) {
      if (!(error instanceof InputError)) throw error
      const named = error.with({ problem: `in the law of ${quote(name)}, ${error.problem}` })
      if (error.code !== UNUSABLE_LAW && !showsService(element)) throw named
      const beyondService = `a law that cannot be used (${error.problem})`
      return { ...unusablePart(named), place: element.place, beyondService }
    }
  }

  const partCalled = (name: string): OwnPart | undefined => {
    const event = basicEvents.get(name)
    const group = groupOf.get(name)
    const own = partIn(name, event?.definition, event?.scope)
    const distribution = group?.definition.children.find(({ tag }) => tag === 'distribution')
    const shared = partIn(name, distribution, group?.scope)
    const unusable = [own, shared].find(part => part?.refusal !== undefined)
    if (unusable !== undefined) return unusable
    if (own === undefined || shared === undefined || sameLaw(own.law, shared.law))
      return shared ?? own
    const problem =
      `${quote(name)} has a law here, ` +
      `and another from its common-cause group on ${lineOf(shared.place, own.place)}`
    const hint = "Remove this one: the group's is that of each member, from all causes."
    throw refusal('defined-twice', problem, hint, own.place)
  }
  return { names: new Set(basicEvents.keys()), partCalled, notes: [], warnings: [] }
}
