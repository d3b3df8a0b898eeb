/** The rest of a model may be passed over only if it cannot change the chosen top event. */
import { refusal } from '../../../reliability/diagnostic.ts'
import { plural, quote, someOf } from '../../formats/wording.ts'
import { nameIn, REFERENCES, tagOf, withDescendants } from './elements.ts'
import type { Definition, PsaModel, Scoped } from './model.ts'

const SETTERS = /^set-(house-event|gate|basic-event|parameter)$/

/**
 * `below` has the ids of the top and all the events under it. Gives what was passed over, in words.
 */
export function passOver(
  model: PsaModel,
  tops: readonly Definition[],
  below: ReadonlySet<string>
): string[] {
  for (const extra of model.extras) checkHasNoSay(extra, model, below)
  const named = (noun: string, names: readonly string[]): string[] =>
    names.length === 0 ? [] : [`${plural(names.length, noun)}: ${someOf(names)}`]
  const outside = (events: readonly Definition[]): string[] =>
    events.map(({ id }) => id).filter(id => !below.has(id))
  const nameOf = ({ definition }: Scoped): string => nameIn(definition)
  const extras = Map.groupBy(model.extras, ({ definition }) =>
    definition.tag.replace('define-', '').replaceAll('-', ' ')
  )
  const idleGroups = model.groups.filter(({ members }) => members.every(({ id }) => !below.has(id)))
  return [
    ...[...extras].flatMap(([noun, ofKind]) => named(noun, ofKind.map(nameOf))),
    ...named('other top gate', outside(tops)),
    ...named('unused basic event', outside(model.events.ofKind('basic-event'))),
    ...named('unused common-cause group', idleGroups.map(nameOf))
  ]
}

function checkHasNoSay(
  { definition, scope }: Scoped,
  model: PsaModel,
  below: ReadonlySet<string>
): void {
  const isSubstitution = definition.tag === 'define-substitution'
  const touching = withDescendants(definition).find(element => {
    // Which parameters a law needs is not known here, so setting any counts.
    if (element.tag === 'set-parameter') return true
    const acts = isSubstitution ? REFERENCES.includes(element.tag) : SETTERS.test(element.tag)
    return acts && below.has(model.events.find(nameIn(element), scope)?.id ?? nameIn(element))
  })
  if (touching === undefined) return
  const verb = isSubstitution ? 'concerns' : 'sets'
  const hint = isSubstitution
    ? 'Write its effect into the gates, and remove it.'
    : 'Give that the value of the one case that you want, and remove this element.'
  const problem =
    `${tagOf(definition)} ${quote(nameIn(definition))} ${verb} ${quote(nameIn(touching))}, ` +
    'which is not supported and could change the answer'
  throw refusal('unsupported-element', problem, hint, touching.place)
}
