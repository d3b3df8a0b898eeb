import { FAILS } from '../../reliability/structure/decision-diagram.ts'
import { formulaDiagram } from '../../reliability/structure/formula-diagram.ts'
import { InputError } from '../../reliability/input-error.ts'
import { warningAt, withPlace, type PlaceOf, type Structure } from './design-structure.ts'
import { someOf, type TypeLists } from './design-types.ts'
import { PsaLogic } from './open-psa-logic.ts'
import { readOpenPsa, type PsaEvent, type PsaModel } from './open-psa.ts'
import { closest, quote } from '../wording.ts'

export function readFaultTree (file: string, topName: string | undefined, lists: TypeLists, placeOf: PlaceOf): Structure {
  const model = readOpenPsa(file)
  if (!model.events.some(event => event.kind === 'gate')) throw new InputError('the file defines no gate', 'Name the file that holds the fault tree itself.', { file })
  const logic = new PsaLogic(model)
  const top = topName === undefined ? onlyTop(logic.tops, placeOf) : namedTop(topName, model, logic.tops, placeOf)
  const { formula, used } = logic.worksUnless(top, new Set([...lists.values()].flat()))
  const basicEvents = model.events.filter(event => event.kind === 'basic-event')
  return {
    kind: 'fault tree',
    used,
    spare: new Map(basicEvents.filter(({ id }) => !used.has(id)).map(({ id, definition }) => [id, definition.place])),
    warnings: switchWarnings(basicEvents.filter(({ id }) => used.has(id))),
    diagram: types => {
      const diagram = withPlace({ file }, () => formulaDiagram(formula, types))
      if (diagram.root !== FAILS) return diagram
      throw new InputError(`the top event ${quote(top.id)} always occurs, so the system never works`, 'Check the house events and constants that are true.', top.definition.place)
    }
  }
}

function onlyTop (tops: readonly PsaEvent[], placeOf: PlaceOf): PsaEvent {
  if (tops.length === 1) return tops[0]
  throw new InputError(
    `the fault tree has ${tops.length} top gates, which no other gate uses: ${someOf(tops.map(({ id }) => id))}`,
    `Say which is the system's failure, as in top: ${quote(tops[0].id)}.`,
    placeOf('faultTree')
  )
}

function namedTop (name: string, model: PsaModel, tops: readonly PsaEvent[], placeOf: PlaceOf): PsaEvent {
  const event = model.find(name, '')
  if (event?.kind === 'gate') return event
  const meant = closest(name, model.events.filter(({ kind }) => kind === 'gate').map(({ id }) => id))
  const hint = meant === undefined ? `No other gate uses ${someOf(tops.map(({ id }) => id))}.` : `Did you mean ${quote(meant)}?`
  throw new InputError(`the fault tree has no gate ${quote(name)}`, hint, placeOf('top'))
}

/** Analysts switch a branch on or off with a probability of 1 or 0, and would expect that to hold. */
function switchWarnings (basicEvents: readonly PsaEvent[]): string[] {
  const switches = basicEvents.filter(({ definition }) => definition.children.some(({ tag, attributes }) => {
    const value = attributes.get('value') ?? ''
    return tag === 'bool' || tag === 'constant' || (value !== '' && [0, 1].includes(Number(value)))
  }))
  if (switches.length === 0) return []
  return [warningAt(
    switches[0].definition.place,
    `the file's probabilities are not used, not even the 0 or 1 of ${someOf(switches.map(({ id }) => id))}: every basic event fails as its type does. Make a switch a house event.`
  )]
}
