/** One type's data: how they are read, what follows from them, and what could be learned. */
import type { VNode } from 'preact'
import { useEffect, useRef } from 'preact/hooks'
import type { EntryKeys } from '../../../library/entry-keys.ts'
import type { Diagnostic } from '../../../reliability/diagnostic.ts'
import type { EntryDraft } from '../../calls/entry-draft.ts'
import { ask, upload } from '../api.ts'
import { Button, type Choices, DropZone, SelectField } from '../controls.tsx'
import { useAction, useAnswer } from '../hooks.ts'
import { Busy, Card, Facts, fileName, Notice } from '../layout.tsx'
import { Figures } from './figures.tsx'
import { fixText, forAnotherSheet, methodKeys, withKeys } from './keys.ts'
import { Rows, States } from './rows.tsx'
import { AllKeys, FigureFields, SheetFields } from './settings.tsx'

/** `file` is the name of its sheet, if it has one yet. */
export type Draft = EntryDraft & { readonly file?: string }
export type Soundness = 'unusable' | 'doubtful' | 'sound'

const SOURCES: Choices<Draft['source']> = [
  ['data', 'Test or field lifetimes'],
  ['figures', "A data sheet's figures"],
  ['curve', 'A table of survival by age']
]

const WANTED = {
  data: 'Give each unit a row, with its age and whether it failed. Include the units that have not failed.',
  figures: 'Type a figure with its unit, and press Enter.',
  curve: 'Give each age a row, with the share that is still working.'
}

interface Props {
  readonly draft: Draft
  readonly onChange: (draft: Draft) => void
  readonly onSoundness: (soundness: Soundness) => void
  /** Whether the designer's times have a unit. Where they have none, a sheet's is not taken over. */
  readonly wantsUnit?: boolean
}

const NO_UNIT: Diagnostic = {
  code: 'no-unit',
  severity: 'error',
  message: 'no unit is given. Fill in the unit, or type a figure with its own, as in 2.5e-6/h.',
  affectsCurve: true
}

function Counts({
  tested,
  failed,
  withdrawn
}: Record<'tested' | 'failed' | 'withdrawn', number>): VNode {
  const counts = Object.entries({ Units: tested, Failed: failed, 'Had not failed': withdrawn })
  return (
    <Facts rows={counts.map(([label, count]) => [label, <b>{count.toLocaleString('en')}</b>])} />
  )
}

function Finding({ of, onFix }: { of: Diagnostic; onFix: (fix: EntryKeys) => void }): VNode {
  const { fix, place } = of
  const parsing = useAction()
  // The draft is not in node.yaml yet, so a line of that file would mislead.
  const shown = { ...of, place: place && fileName(place.file) === 'node.yaml' ? undefined : place }
  // A button for only one of several readings would pass for our advice.
  const offersChoice = (of.message.match(/`[^`]*`/g) ?? []).length > 1
  return (
    <Notice
      of={parsing.failure ?? shown}
      onSetting={text => parsing.start(async () => onFix(await ask('parseKeys', { text })))}
    >
      {offersChoice && <p class="help">Click the setting that is right.</p>}
      {fix && !offersChoice && <Button onClick={() => onFix(fix)}>{fixText(fix)}</Button>}
    </Notice>
  )
}

export function SheetEditor({ draft, onChange, onSoundness, wantsUnit }: Props): VNode {
  const { source, keys, file } = draft
  const hasSheet = source !== 'figures' && file !== undefined
  const isGiven = hasSheet || (source === 'figures' && Object.keys(keys).length > 0)
  const previewed = useAnswer('previewSheet', hasSheet ? { draft } : undefined, {
    subject: draft.upload ?? file
  })
  const preview = hasSheet ? previewed.value : undefined
  const statedUnit =
    wantsUnit !== false && keys.unit === undefined && !previewed.isBusy && !previewed.failure
      ? preview?.unit
      : undefined
  const isRefused =
    hasSheet &&
    (previewed.failure !== undefined || preview?.diagnostics.at(-1)?.severity === 'error')
  const mayFit = isGiven && !previewed.isBusy && !isRefused && statedUnit === undefined
  const viewed = useAnswer('viewEntry', mayFit ? { draft } : undefined)
  const uploading = useAction()
  const disclosure = useRef<HTMLDivElement>(null)
  const isBusy = previewed.isBusy || viewed.isBusy || uploading.isBusy || statedUnit !== undefined
  const failure =
    viewed.failure ?? (wantsUnit && mayFit && viewed.value?.lacksUnit ? NO_UNIT : undefined)
  const view = mayFit && !isBusy && !failure ? viewed.value : undefined
  const failures = [previewed.failure, failure].filter(one => one !== undefined)
  const findings = isBusy
    ? []
    : (view?.diagnostics ?? [...(preview?.diagnostics ?? []), ...failures])
  const isDoubtful = findings.some(({ severity }) => severity === 'warning')
  const soundness = view === undefined ? 'unusable' : isDoubtful ? 'doubtful' : 'sound'

  const onKeys = (next: EntryKeys): void => onChange({ ...draft, keys: next })
  useEffect(() => onSoundness(soundness), [soundness])
  useEffect(() => {
    if (statedUnit !== undefined) onKeys({ ...keys, unit: statedUnit })
  }, [statedUnit])
  const take = async ([dropped]: File[]): Promise<void> =>
    onChange({
      ...draft,
      keys: forAnotherSheet(keys),
      upload: await upload(dropped, 'table'),
      file: dropped.name
    })
  // It lies two screens down, and nobody should agree without having found it.
  const showDisclosure = (): void => {
    disclosure.current?.focus({ preventScroll: true })
    disclosure.current?.scrollIntoView()
  }
  // While the next is worked out, the last figures stay, faded.
  const sections = (isBusy ? viewed.value : view)?.sections

  return (
    <>
      <div class="beside">
        <Card
          title={hasSheet ? fileName(file) : 'Your data'}
          aside={
            hasSheet && (
              <Button onClick={() => onKeys(methodKeys(keys))}>Forget my corrections</Button>
            )
          }
        >
          <div class="row fields">
            <SelectField
              label="I have"
              value={source}
              choices={SOURCES}
              onChange={chosen => onChange({ ...draft, source: chosen, keys: {} })}
            />
            {source !== 'figures' && (
              <DropZone
                isSmall={hasSheet}
                label={
                  hasSheet
                    ? 'Drop another sheet here, or choose one'
                    : 'Drop your sheet here, or choose it'
                }
                help="Excel (.xlsx) or CSV. It stays on this computer."
                onFiles={files => uploading.start(async () => take(files))}
              />
            )}
          </div>
          {source === 'figures' && <FigureFields {...{ keys, onKeys }} />}
          {source !== 'figures' && preview !== undefined && preview.rows.length > 0 && (
            <>
              <Rows {...{ preview, source, keys, onKeys }} />
              {source === 'data' && <States {...{ preview, source, keys, onKeys }} />}
            </>
          )}
          {hasSheet && <SheetFields {...{ preview, keys, onKeys }} isTest={source === 'data'} />}
          {isGiven && <AllKeys {...{ keys, onKeys }} />}
        </Card>
        <div class="pinned" aria-live="polite">
          <Card title="What was read">
            {!isGiven && !isBusy && <p class="help">{WANTED[source]}</p>}
            {isBusy && (
              <Busy>{viewed.isBusy ? 'Working out the curve…' : 'Reading the sheet…'}</Busy>
            )}
            <Notice of={uploading.failure} />
            {view?.totals && <Counts {...view.totals} />}
            {findings.map(of => (
              <Finding of={of} onFix={fix => onKeys(withKeys(keys, fix))} />
            ))}
            {soundness === 'sound' && <p>Nothing is in doubt. The plots are below.</p>}
            {view && <Button onClick={showDisclosure}>See what could be learned</Button>}
          </Card>
        </div>
      </div>
      {sections && (
        <div class={isBusy ? 'stale' : undefined} inert={isBusy}>
          <Card title="What follows from it">
            <Figures markup={sections.fit} />
          </Card>
          <div ref={disclosure} tabIndex={-1}>
            <Card>
              <Figures markup={sections.disclosure} isBare />
            </Card>
          </div>
          <Card>
            <Figures markup={sections.reading} isBare />
          </Card>
        </div>
      )}
    </>
  )
}
