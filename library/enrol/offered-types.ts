/** Reads the data for each type of an invitation, and holds them against its terms. */
import { relative, resolve } from 'node:path'
import { type ComponentEntry, DEFAULT_SMOOTHING } from '../../config/components/component-entry.ts'
import {
  inUnitOf,
  type Request,
  requestFor,
  statementOf,
  survivorsOf
} from '../../config/components/contribution.ts'
import {
  type Component,
  inspectComponent,
  type Inspection
} from '../../config/components/component.ts'
import { readLifeData } from '../../config/readers/life-data/reader.ts'
import { isWithin } from '../../config/formats/confinement.ts'
import { quote, someOf } from '../../config/formats/wording.ts'
import { sameUnit } from '../../config/units.ts'
import type { Home } from '../../node/home/home.ts'
import type { Diagnostic } from '../../reliability/diagnostic.ts'
import { FAMILIES, type FamilyName } from '../../reliability/inference/families.ts'
import { UNIFORM_PRIOR } from '../../reliability/inference/nonparametric.ts'
import { InputError } from '../../reliability/input-error.ts'
import { type GridReach, gridReach } from '../../reliability/reach.ts'
import { type ComponentSummary, summariseComponent } from '../component-summary.ts'
import { canApply, type DeclarationEdits, declarationEdits } from '../declaration.ts'
import { entryFrom } from '../entry-keys.ts'
import type { Terms } from './documents.ts'
import type { AskedType } from './type-flags.ts'

const NONPARAMETRIC = 'nonparametric'

export interface OfferedType extends Pick<AskedType, 'name' | 'own'> {
  readonly entry: ComponentEntry
  /** What goes under `components`, unless the type is there already. */
  readonly added?: object
  readonly declaration: DeclarationEdits
  readonly summary: ComponentSummary
  /** In the invitation's times. */
  readonly reach: GridReach
  readonly warnings: readonly Diagnostic[]
}

export async function offeredType(
  asked: AskedType,
  terms: Terms,
  home: Home,
  components: ReadonlyMap<string, ComponentEntry>
): Promise<OfferedType> {
  const { name, own } = asked
  const kept = components.get(own)
  if (kept !== undefined) checkUnchanged(asked, kept)
  const { entry, added, inspection } =
    kept === undefined
      ? await newComponent(asked, terms, home, [...components.keys()])
      : { entry: kept, added: undefined, inspection: await inspectComponent(kept) }
  const { component } = inspection
  const axes = terms.types.filter(type => type.name === name)
  const statements = axes.map(({ count }, at) => {
    const request = requestFor(axes, at, terms)
    const inOwnUnit = ownRequest(
      own,
      request,
      terms.unit,
      { ...entry, ...component },
      kept === undefined && asked.keys === undefined
    )
    // Whatever would stop a run with these terms stops the joining.
    checkContribution(own, () => survivorsOf(component, count, inOwnUnit))
    return statementOf(component, inOwnUnit)
  })
  const supported = Math.min(...statements.map(stated => stated.supported))
  const tested = Math.min(...statements.map(stated => stated.tested))
  const declaration = await declarationEdits(own, entry)
  const isEditable =
    kept === undefined || canApply(home.configFile, declaration.confirmed ?? declaration.quiet)
  return {
    name,
    own,
    entry,
    added,
    declaration: isEditable ? declaration : { quiet: [] },
    summary: summariseComponent(inspection),
    reach: gridReach(terms.times, supported, tested),
    warnings: [...component.warnings, ...statements.flatMap(({ warnings }) => warnings)]
  }
}

function checkContribution(type: string, contribute: () => unknown): void {
  try {
    contribute()
  } catch (error) {
    if (!(error instanceof InputError) || !error.code.includes('service')) throw error
    throw error.with({
      problem: `the invitation cannot be met for ${quote(type)}: ${error.problem}`,
      hint: `Agree on a change with the designer. ${error.hint}`
    })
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
): Promise<Pick<OfferedType, 'entry' | 'added'> & { inspection: Inspection }> {
  if (asked.keys !== undefined) {
    const entry = entryFrom(asked.own, asked.keys, home)
    return { entry, added: asked.keys, inspection: await inspectComponent(entry) }
  }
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
    throw error.with({ hint: hintForFlags(error) }).at({ file: data })
  }
}

/** The readers' hints speak of an entry in node.yaml, which here has yet to be written. */
function hintForFlags({ code, hint, fix }: InputError): string {
  if (code === 'missing-file') return 'Check the spelling of the file in --data.'
  if (code === 'needs-unit') return `${hint}\nHere, --unit gives the unit.`
  if (fix === undefined) return hint
  return (
    `${hint}\nSuch keys go in the type's entry under "components" in node.yaml, ` +
    'which "survseal init" makes. Then join without --data.'
  )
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
  return isWithin(file, folder) ? relative(folder, file) : file
}

/** What the invitation asks, in the unit of the entry. `isNew` if the flags have made the entry. */
function ownRequest(
  type: string,
  request: Request,
  unit: string | undefined,
  entry: Pick<ComponentEntry, 'unit' | 'place'> & Pick<Component, 'timeless'>,
  isNew: boolean
): Request {
  const data = isNew && entry.unit === undefined ? 'the file' : quote(type)
  try {
    return inUnitOf(entry, request, unit, { times: 'the invitation', data })
  } catch (error) {
    if (!(error instanceof InputError)) throw error
    const rewordings: Record<string, { problem?: string; hint?: string }> = {
      'no-chain-unit': {
        hint: 'Ask the designer to add "unit:" to its chain, and invite you again.'
      },
      'no-unit': isNew ? { hint: 'Give the unit of your own data with --unit.' } : {},
      'units-differ': {
        problem:
          `the invitation's times are in ${quote(unit ?? '')} and those of ${data} in ` +
          `${quote(entry.unit ?? '')}, which cannot be converted`,
        hint: `${error.hint} Agree on a unit with the designer.`
      }
    }
    throw error.with({ ...rewordings[error.code], place: entry.place })
  }
}
