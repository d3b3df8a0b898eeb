/** The files of one Galileo tree, as the Open-PSA model that has the same logic and laws. */
import { refusal } from '../../../reliability/diagnostic.ts'
import { checkGateInputs } from '../../../reliability/size-limits.ts'
import { didYouMean, quote } from '../../formats/wording.ts'
import type { XmlElement } from '../../formats/xml-file.ts'
import { type SparePool, withPlace } from '../design-structure.ts'
import { lineOf } from '../open-psa/elements.ts'
import { modelOf, type PsaModel } from '../open-psa/model.ts'
import { type BasicEvent, type Element, elementOf, type Gate } from './elements.ts'
import { poolsOf } from './pools.ts'
import { lacksSemicolon, malformed, statementsIn, type Word } from './statements.ts'

export interface GalileoTree {
  readonly model: PsaModel
  readonly toplevel?: string
  readonly pools: readonly SparePool[]
}

type Elements = ReadonlyMap<string, Element>

/** With `hasTop`, the design names the top gate itself. */
export function readGalileo(files: readonly string[], hasTop: boolean): GalileoTree {
  const statements = files.flatMap(file => [...statementsIn(file)])
  const { tops = [], others = [] } = Object.groupBy(statements, ([first]) =>
    first.keyword === 'toplevel' ? 'tops' : 'others'
  )
  const all = others.map(elementOf)
  const elements = new Map(all.map(element => [element.name.text, element]))
  const toplevel = hasTop ? undefined : toplevelOf(tops, elements, files[0])
  const dependencies = dependenciesOf(elements)
  const definitions = all.map(element =>
    element.kind === 'event'
      ? node('define-basic-event', element.name, lawOf(element), { name: element.name.text })
      : node('define-gate', element.name, [formulaOf(element, elements, dependencies)], {
          name: element.name.text
        })
  )
  const model = modelOf(
    definitions.map(definition => ({ definition, scope: '', inPrivate: false }))
  )
  return { model, toplevel, pools: poolsOf(elements) }
}

function toplevelOf(tops: readonly Word[][], elements: Elements, file: string): string {
  const hint = 'Name one gate, as in toplevel "System"; or as "top" in design.yaml.'
  if (tops.length === 0) throw refusal('no-top-gate', 'the tree has no "toplevel"', hint, { file })
  const [keyword, name = keyword, ...more] = tops[0]
  if (more.length > 0) throw lacksSemicolon(keyword)
  if (tops.length > 1) {
    const { place } = tops[1][0]
    const problem = `there is already a "toplevel" on ${lineOf(keyword.place, place)}`
    throw refusal('several-top-gates', problem, hint, place)
  }
  const isGate = ({ kind }: Element): boolean => kind !== 'event' && kind !== 'fdep'
  const gates = [...elements.values()].filter(isGate).map(gate => gate.name.text)
  if (gates.includes(name.text)) return name.text
  const problem = `the top event ${quote(name.text)} is not defined as a gate`
  throw refusal(
    'no-top-gate',
    problem,
    didYouMean(name.text.slice(0, 100), gates) ?? hint,
    name.place
  )
}

/** By basic event, the names of the fdep gates that fail it. */
function dependenciesOf(elements: Elements): Map<string, Set<Word>> {
  const gates = [...elements.values()].filter(element => element.kind !== 'event')
  const dependencies = new Map<string, Set<Word>>()
  for (const { name, inputs } of gates.filter(({ kind }) => kind === 'fdep')) {
    for (const dependant of inputs.slice(1)) {
      if (elements.get(dependant.text)?.kind !== 'event') {
        const problem = `the fdep ${quote(name.text)} fails ${quote(dependant.text)}, which is not defined as a basic event`
        const hint =
          'Define it, or correct its name. To fail a gate, put it under an "or" with the trigger.'
        throw refusal('wrong-event-kind', problem, hint, dependant.place)
      }
      dependencies.set(dependant.text, (dependencies.get(dependant.text) ?? new Set()).add(name))
    }
  }
  const uses = gates.flatMap(({ kind, inputs }) => (kind === 'fdep' ? inputs[0] : inputs))
  const count = uses.reduce((sum, { text }) => sum + 1 + (dependencies.get(text)?.size ?? 0), 0)
  if (uses.length > 0) withPlace({ file: uses[0].place.file }, () => checkGateInputs(count))
  return dependencies
}

/**
 * An fdep becomes a gate that passes its trigger on, and each use of a dependant becomes an "or"
 * with that gate. A spare gate passes on its primary, which stands for the position.
 */
function formulaOf(
  gate: Gate,
  elements: Elements,
  dependencies: ReadonlyMap<string, ReadonlySet<Word>>
): XmlElement {
  const { kind, name, inputs, min } = gate
  const reference = (word: Word): XmlElement => node('event', word, [], { name: word.text })
  const withTriggers = (input: Word): XmlElement => {
    const causes = [input, ...(dependencies.get(input.text) ?? [])].map(reference)
    return causes.length === 1 ? causes[0] : node('or', input, causes)
  }
  // Some files hang an fdep from a gate, only to have it in the drawing.
  const isDummy = ({ text }: Word): boolean => elements.get(text)?.kind === 'fdep'
  const dummy = inputs.find(isDummy)
  if (dummy !== undefined && (kind !== 'or' || inputs.every(isDummy))) {
    const problem = `the fdep ${quote(dummy.text)} has no output, but is an input of ${quote(name.text)}`
    throw malformed(problem, 'Remove it from that gate. It acts wherever it stands.', dummy)
  }
  if (kind === 'fdep' || kind === 'spare') return withTriggers(inputs[0])
  const operands = inputs.filter(input => !isDummy(input)).map(withTriggers)
  return node(kind, name, operands, min === undefined ? {} : { min })
}

function lawOf({ name, lambda, prob }: BasicEvent): XmlElement[] {
  const float = (value: number): XmlElement => node('float', name, [], { value })
  if (lambda === undefined) return prob === undefined ? [] : [float(prob)]
  return [node('exponential', name, [float(lambda), node('system-mission-time', name, [])])]
}

function node(
  tag: string,
  { place }: Word,
  children: XmlElement[],
  values: Readonly<Record<string, string | number>> = {}
): XmlElement {
  const attributes = new Map(Object.entries(values).map(([key, value]) => [key, String(value)]))
  return { tag, attributes, children, place, hasText: false }
}
