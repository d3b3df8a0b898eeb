/** What an owner sees of an entry while it changes the keys, and the saving of them. */
import { inspectComponent, type Inspection } from '../config/components/component.ts'
import { loadNodeConfig } from '../config/node-config.ts'
import type { Home } from '../node/home/home.ts'
import { type Diagnostic, refusal } from '../reliability/diagnostic.ts'
import { componentSections } from '../views/component/page.ts'
import { componentPageOf } from './component-page.ts'
import { fitEntry, knownOf, ownTimes } from './component.ts'
import { declarationEdits } from './declaration.ts'
import { YamlDraft } from './editing/yaml-draft.ts'
import { entryFrom, type EntryKeys } from './entry-keys.ts'

export interface EntryView {
  readonly diagnostics: readonly Diagnostic[]
  readonly totals: Inspection['totals']
  /** Such an entry serves only a designer whose times have no unit either. */
  readonly lacksUnit: boolean
  /** HTML, in which all text is escaped. */
  readonly sections: Readonly<Record<'fit' | 'reading' | 'disclosure', string>>
}

const lacksUnit = ({ component }: Inspection): boolean =>
  component.unit === undefined && component.timeless !== true

export async function viewEntry(type: string, keys: EntryKeys, home: Home): Promise<EntryView> {
  const fitted = await fitEntry(entryFrom(type, keys, home))
  const { inspection, diagnostics } = fitted
  const page = componentPageOf(knownOf(type, fitted), inspection, ownTimes(inspection))
  const { fit, reading, disclosure } = componentSections(page)
  return {
    diagnostics,
    totals: inspection.totals,
    lacksUnit: lacksUnit(inspection),
    sections: { fit: fit.source, reading: reading.source, disclosure: disclosure.source }
  }
}

/**
 * Puts the keys in the place of the type's entry, with their reading declared. Only an owner who
 * `hasConfirmed` a doubtful reading settles its warnings.
 */
export async function replaceEntry(
  type: string,
  keys: EntryKeys,
  home: Home,
  hasConfirmed: boolean
): Promise<void> {
  const draft = YamlDraft.of(home.configFile)
  const entry = entryFrom(type, keys, home)
  // Data that cannot be read must not displace those that can.
  const inspection = await inspectComponent(entry)
  if (lacksUnit(inspection) && loadNodeConfig(home.configFile).components.get(type)?.unit)
    throw refusal(
      'no-unit',
      'these data have no unit, and those that they replace had one, so runs would be refused',
      'Fill in the unit, or type a figure with its own, as in 2.5e-6/h.'
    )
  const { quiet, confirmed = quiet } = await declarationEdits(type, entry)
  draft.apply({ path: ['components', type], set: keys })
  for (const edit of hasConfirmed ? confirmed : quiet) draft.apply(edit)
  if (!draft.isChanged) return
  using staged = draft.stage(loadNodeConfig)
  staged.commit()
}
