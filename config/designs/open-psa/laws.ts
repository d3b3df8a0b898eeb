/** The laws that a model gives its basic events. */
import { InputError } from '../../../reliability/input-error.ts'
import { type Chances, sameLaw } from '../../../reliability/law.ts'
import { quote } from '../../formats/wording.ts'
import type { XmlElement } from '../../formats/xml-file.ts'
import type { LawSource, OwnPart } from '../own-parts.ts'
import { checkAttributes, contentOf, lineOf } from './elements.ts'
import type { Expressions } from './expressions.ts'
import type { PsaModel } from './model.ts'
import { checkPower } from './units.ts'

export function lawsOf(model: PsaModel, expressions: Expressions): LawSource {
  const basicEvents = new Map(
    model.events.all.filter(({ kind }) => kind === 'basic-event').map(event => [event.id, event])
  )
  const groupOf = new Map(
    model.groups.flatMap(group => group.members.map(({ id }) => [id, group] as const))
  )
  const partIn = (element: XmlElement | undefined, scope: string): OwnPart | undefined => {
    if (element === undefined || contentOf(element).length === 0) return undefined
    checkAttributes(element, ['name', 'role'])
    const expression = expressions.inside(element, scope)
    checkPower(element, expression, 0)
    const { at, chances, constant, fixedTime, definition } = expression
    const complemented = (time: number): Chances => ({ working: 1 - at(time), failing: at(time) })
    return {
      law: { constant, at: chances ?? complemented, definition },
      place: element.place,
      fixedTime: constant && fixedTime
    }
  }

  const partCalled = (name: string): OwnPart | undefined => {
    const event = basicEvents.get(name)
    const group = groupOf.get(name)
    const own = partIn(event?.definition, event?.scope ?? '')
    const distribution = group?.definition.children.find(({ tag }) => tag === 'distribution')
    const shared = partIn(distribution, group?.scope ?? '')
    if (own === undefined || shared === undefined || sameLaw(own.law, shared.law))
      return shared ?? own
    throw new InputError(
      `${quote(name)} has a law here, ` +
        `and another from its common-cause group on ${lineOf(shared.place, own.place)}`,
      "Remove this one: the group's is that of each member, from all causes.",
      own.place
    )
  }
  return { names: new Set(basicEvents.keys()), partCalled, notes: [], warnings: [] }
}
