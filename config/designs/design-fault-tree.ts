import { InputError } from '../../reliability/input-error.ts'
import { closest, quote, someOf } from '../formats/wording.ts'
import type { PlaceOf, Structure } from './design-structure.ts'
import { Expressions } from './open-psa/expressions.ts'
import { readGroup } from './open-psa/groups.ts'
import { lawsOf } from './open-psa/laws.ts'
import { notCoherent, termsBelow, topsOf, worksUnless } from './open-psa/logic.ts'
import { type Definition, type PsaModel, readOpenPsa } from './open-psa/model.ts'
import { passOver } from './open-psa/passed-over.ts'
import { repeatWarnings } from './open-psa/repeats.ts'

export interface TreeRequest {
  readonly files: readonly string[]
  readonly top?: string
  /** Of the laws in the files. */
  readonly unit?: string
  /** Whether the design vouches for a basic event that the files do not define. */
  readonly isNamed: (name: string) => boolean
}

export function readFaultTree(
  { files, top: topName, unit, isNamed }: TreeRequest,
  placeOf: PlaceOf
): Structure {
  const model = readOpenPsa(files)
  if (!model.events.all.some(event => event.kind === 'gate'))
    throw new InputError(
      'the file defines no gate',
      'Name the file that holds the fault tree itself.',
      { file: files[0] }
    )
  // Without a named top, a slip in any gate could have changed which one is the top.
  if (topName === undefined) termsBelow(model.events.all, model)
  const tops = topsOf(model)
  const top =
    topName === undefined ? onlyTop(tops, placeOf) : namedTop(topName, model, tops, placeOf)
  const terms = termsBelow([top], model)
  const { formula, used } = worksUnless(terms, model, isNamed)
  const below = new Set([...used.keys(), ...terms.map(term => term.owner.id)])
  const passedOver = passOver(model, tops, below)

  const expressions = new Expressions(model, unit)
  const unused = model.events.all.filter(({ kind, id }) => kind === 'basic-event' && !used.has(id))
  const groups = model.groups.filter(({ members }) => members.some(({ id }) => used.has(id)))
  return {
    kind: 'fault tree',
    used,
    spare: new Map(unused.map(({ id, definition }) => [id, definition.place])),
    warnings: repeatWarnings(terms),
    place: { file: top.definition.place.file },
    logic: () => {
      if (formula !== false) return { formula }
      throw new InputError(
        `the top event ${quote(top.id)} always occurs, so the system never works`,
        'Check the house events and constants that are true.',
        top.definition.place
      )
    },
    tree: {
      top: top.id,
      laws: lawsOf(model, expressions),
      groups: groups.map(group => readGroup(group, expressions)),
      passedOver,
      notCoherent: component => notCoherent(component, terms)
    }
  }
}

function onlyTop(tops: readonly Definition[], placeOf: PlaceOf): Definition {
  if (tops.length === 1) return tops[0]
  const listed = someOf(tops.map(({ id }) => id))
  throw new InputError(
    `the fault tree has ${tops.length} top gates, which no other gate uses: ${listed}`,
    `Say which is the system's failure, as in top: ${quote(tops[0].id)}.`,
    placeOf('faultTree')
  )
}

function namedTop(
  name: string,
  model: PsaModel,
  tops: readonly Definition[],
  placeOf: PlaceOf
): Definition {
  const event = model.events.find(name)
  if (event?.kind === 'gate') return event
  const gates = model.events.all.filter(({ kind }) => kind === 'gate').map(({ id }) => id)
  const meant = tops.find(({ scope }) => scope === `${name}.`)?.id ?? closest(name, gates)
  const hint =
    meant === undefined
      ? `No other gate uses ${someOf(tops.map(({ id }) => id))}.`
      : `Did you mean ${quote(meant)}?`
  throw new InputError(`the fault tree has no gate ${quote(name)}`, hint, placeOf('top'))
}
