import { refusal } from '../../reliability/diagnostic.ts'
import { treeFormatOf } from '../formats/design-formats.ts'
import { closest, quote, someOf } from '../formats/wording.ts'
import type { PlaceOf, Structure } from './design-structure.ts'
import { type GalileoTree, readGalileo } from './galileo/tree.ts'
import { poolsBelow } from './galileo/pools.ts'
import { Expressions } from './open-psa/expressions.ts'
import { readGroup } from './open-psa/groups.ts'
import { lawsOf } from './open-psa/laws.ts'
import { notCoherent, termsBelow, topsOf, worksUnless } from './open-psa/logic.ts'
import { type Definition, type PsaModel, readOpenPsa } from './open-psa/model.ts'
import { passOver } from './open-psa/passed-over.ts'

export interface TreeRequest {
  readonly files: readonly string[]
  readonly top?: string
  /** Of the laws in the files. */
  readonly unit?: string
  /** Whether the design vouches for a basic event that the files do not define. */
  readonly isNamed: (name: string) => boolean
}

export function readFaultTree(
  { files, top: chosenTop, unit, isNamed }: TreeRequest,
  placeOf: PlaceOf
): Structure {
  const { model, toplevel, pools: allPools } = readModel(files, chosenTop !== undefined)
  const topName = chosenTop ?? toplevel
  if (model.events.ofKind('gate').length === 0) {
    const hint = 'Name the file that holds the fault tree itself.'
    throw refusal('no-top-gate', 'the file defines no gate', hint, { file: files[0] })
  }
  // Without a named top, a mistake in any gate could have changed which one is the top.
  if (topName === undefined) termsBelow(model.events.all, model)
  const tops = topsOf(model)
  const top = topOf(model, tops, topName, placeOf)
  const terms = termsBelow([top], model)
  const { formula, used } = worksUnless(terms, model, isNamed)
  const pools = poolsBelow(allPools, used)
  const spares = pools.flatMap(pool => pool.spares)
  const below = new Set([...used.keys(), ...spares, ...terms.map(term => term.owner.id)])
  const passedOver = passOver(model, tops, below)

  const expressions = new Expressions(model, unit)
  const unused = model.events.ofKind('basic-event').filter(({ id }) => !used.has(id))
  const groups = model.groups.filter(({ members }) => members.some(({ id }) => used.has(id)))
  return {
    kind: 'fault tree',
    used,
    spare: new Map(unused.map(({ id, definition }) => [id, definition.place])),
    logic: () => {
      if (formula !== false) return { formula }
      const problem = `the top event ${quote(top.id)} always occurs, so the system never works`
      const hint = 'Check the house events and constants that are true.'
      throw refusal('fixed-outcome', problem, hint, top.definition.place)
    },
    tree: {
      top: top.id,
      terms,
      laws: lawsOf(model, expressions),
      groups: groups.map(group => readGroup(group, expressions)),
      passedOver,
      pools,
      notCoherent: component => notCoherent(component, terms)
    }
  }
}

function readModel(files: readonly string[], hasTop: boolean): GalileoTree {
  const formats = files.map(treeFormatOf)
  const odd = formats.findIndex(format => format !== formats[0])
  if (odd >= 0) {
    const problem = `this file is in the ${formats[odd]} format, and the first is in ${formats[0]}`
    const hint = 'Write all the files of one fault tree in one format.'
    throw refusal('wrong-format', problem, hint, { file: files[odd] })
  }
  if (formats[0] === 'Galileo') return readGalileo(files, hasTop)
  return { model: readOpenPsa(files), pools: [] }
}

function topOf(
  model: PsaModel,
  tops: readonly Definition[],
  name: string | undefined,
  placeOf: PlaceOf
): Definition {
  const listed = someOf(tops.map(({ id }) => id))
  if (name === undefined) {
    if (tops.length === 1) return tops[0]
    const problem =
      `the fault tree has ${tops.length} top gates, ` + `which no other gate uses: ${listed}`
    const hint = `Say which is the system's failure, as in top: ${quote(tops[0].id)}.`
    throw refusal('several-top-gates', problem, hint, placeOf('faultTree'))
  }
  const event = model.events.find(name)
  if (event?.kind === 'gate') return event
  const gates = model.events.ofKind('gate').map(({ id }) => id)
  const meant = tops.find(({ scope }) => scope === `${name}.`)?.id ?? closest(name, gates)
  const hint =
    meant === undefined ? `No other gate uses ${listed}.` : `Did you mean ${quote(meant)}?`
  throw refusal('undefined-name', `the fault tree has no gate ${quote(name)}`, hint, placeOf('top'))
}
