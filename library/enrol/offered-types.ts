/** Reads the data for each type of an invitation, and holds them against its terms. */
import { isAbsolute, relative, resolve, sep } from 'node:path'
import { type ComponentEntry, DEFAULT_SMOOTHING } from '../../config/components/component-entry.ts'
import { inspectComponent, type Inspection } from '../../config/components/component.ts'
import { readLifeData } from '../../config/components/life-data/read.ts'
import { quote, someOf } from '../../config/formats/wording.ts'
import { CONVERTIBLE_UNITS, convertTimes, sameUnit } from '../../config/units.ts'
import type { Home } from '../../node/home/home.ts'
import { countsByColumn } from '../../reliability/bound.ts'
import { FAMILIES, type FamilyName } from '../../reliability/inference/families.ts'
import { UNIFORM_PRIOR } from '../../reliability/inference/nonparametric.ts'
import { InputError } from '../../reliability/input-error.ts'
import { type GridReach, gridReach, timesWithin } from '../../reliability/reach.ts'
import type { Terms } from './documents.ts'
import type { AskedType } from './type-flags.ts'

const NONPARAMETRIC = 'nonparametric'

export interface OfferedType extends Pick<AskedType, 'name' | 'own' | 'count'> {
  readonly entry: ComponentEntry
  /** What goes under `components`, unless the type is there already. */
  readonly added?: object
  readonly inspection: Inspection
  /** In the invitation's times. */
  readonly reach: GridReach
  readonly warnings: readonly string[]
}

export async function offeredType(
  asked: AskedType,
  terms: Terms,
  home: Home,
  components: ReadonlyMap<string, ComponentEntry>
): Promise<OfferedType> {
  const { name, own, count } = asked
  const kept = components.get(own)
  if (kept !== undefined) checkUnchanged(asked, kept)
  const { entry, added, inspection } =
    kept === undefined
      ? await newComponent(asked, terms, home, [...components.keys()])
      : { entry: kept, added: undefined, inspection: await inspectComponent(kept) }
  const { model, reach, timeless, warnings, warningsAt } = inspection.component
  const times = timeless === true ? terms.times : ownTimes(own, terms, entry, kept === undefined)
  // Whatever would stop a run at these times stops the joining.
  countsByColumn(model, reach, 1, { times, confidence: terms.confidence })
  const supported = timesWithin(times, reach.supported)
  const tested = timesWithin(times, reach.tested)
  return {
    name,
    own,
    count,
    entry,
    added,
    inspection,
    reach: gridReach(terms.times, supported, tested),
    warnings: [...warnings, ...warningsAt(times)]
  }
}

function checkUnchanged({ name, own, data, unit, method }: AskedType, kept: ComponentEntry): void {
  const keptMethod = 'method' in kept ? kept.method : NONPARAMETRIC
  const differences = {
    data: data !== undefined && !('data' in kept && kept.data === resolve(data)),
    unit: unit !== undefined && !sameUnit(unit, kept.unit),
    method: method !== undefined && !('data' in kept && keptMethod === method.toLowerCase())
  }
  const key = Object.entries(differences).find(([, differs]) => differs)?.[0]
  if (key === undefined) return
  throw new InputError(
    `the component ${quote(own)} is already here, and --${key} would change it`,
    `To offer it as it is, give it no --${key}. ` +
      `To offer other data, name them with --type ${quote(`${name}=NEW`)}. ` +
      'To change it for every designer, edit this entry.',
    kept.place
  )
}

async function newComponent(
  asked: AskedType,
  terms: Terms,
  home: Home,
  present: readonly string[]
): Promise<Pick<OfferedType, 'entry' | 'added' | 'inspection'>> {
  if (asked.data === undefined) {
    const mapping = `, or --type ${quote(`${asked.name}=YOURS`)} if it is one of ${someOf(present)}`
    throw new InputError(
      `the invitation asks for the type ${quote(asked.name)}, and there are no data for it`,
      `Add --data ${quote(`${asked.own}=FILE`)}${present.length === 0 ? '' : mapping}.`
    )
  }
  const data = resolve(asked.data)
  const method = familyOf(asked.method)
  try {
    // Where the times have no unit, an entry with one would be refused.
    const isWanted = asked.unit === undefined && terms.unit !== undefined
    const unit = isWanted ? (await readLifeData(data, {})).unit : asked.unit
    const test = { data, unit, place: { file: data } }
    const entry: ComponentEntry =
      method === undefined
        ? { ...test, prior: UNIFORM_PRIOR, smoothing: DEFAULT_SMOOTHING }
        : { ...test, method }
    const added = { data: pathFrom(home, data), ...(unit && { unit }), ...(method && { method }) }
    return { entry, added, inspection: await inspectComponent(entry) }
  } catch (error) {
    if (!(error instanceof InputError)) throw error
    throw new InputError(error.problem, hintForFlags(error.hint), error.place ?? { file: data })
  }
}

/** The readers' hints speak of an entry in node.yaml, which here has yet to be written. */
function hintForFlags(hint: string): string {
  if (hint.includes('YAML file')) return 'Check the spelling of the file in --data.'
  if (/\b(sheet|where|columns|states|ignore|observedUntil|failedCode)[:"`]/.test(hint))
    return (
      `${hint}\nSuch keys go in the type's entry under "components" in node.yaml, ` +
      'which "survseal init" makes. Then join without --data.'
    )
  return /["`]unit[:"]/.test(hint) ? `${hint}\nHere, --unit gives the unit.` : hint
}

function familyOf(given: string | undefined): FamilyName | undefined {
  const method = given?.toLowerCase() ?? NONPARAMETRIC
  if (method === NONPARAMETRIC) return undefined
  if (Object.hasOwn(FAMILIES, method)) return method as FamilyName
  throw new InputError(
    `--method ${quote(method)} is not a method`,
    `Choose from ${[NONPARAMETRIC, ...Object.keys(FAMILIES)].join(', ')}.`
  )
}

/** A file inside the home moves with it. */
function pathFrom({ folder }: Home, file: string): string {
  const path = relative(folder, file)
  return path.split(sep)[0] === '..' || isAbsolute(path) ? file : path
}

function ownTimes(
  type: string,
  { times, unit }: Terms,
  entry: ComponentEntry,
  isNew: boolean
): readonly number[] {
  try {
    return convertTimes(times, unit, entry.unit)
  } catch (error) {
    if (!(error instanceof InputError)) throw error
    const problem = error.problem
      .replace('the chain', 'the invitation')
      .replace("the component's", `those of ${quote(type)}`)
      .replace('the component', isNew && entry.unit === undefined ? 'the file' : quote(type))
    let hint = error.hint
    if (hint === CONVERTIBLE_UNITS) hint += ' Agree on a unit with the designer.'
    if (unit === undefined)
      hint = 'Ask the designer to add "unit:" to its chain, and invite you again.'
    if (entry.unit === undefined && isNew) hint = 'Give the unit of your own data with --unit.'
    throw new InputError(problem, hint, entry.place)
  }
}
