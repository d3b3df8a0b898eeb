/** The fields beside a sheet, and those that stand in for one. */
import type { VNode } from 'preact'
import { useState } from 'preact/hooks'
import type { EntryKeys } from '../../../library/entry-keys.ts'
import type { SheetPreview } from '../../../library/sheet-preview.ts'
import { ask } from '../api.ts'
import { Button, type Choices, SelectField, TextField } from '../controls.tsx'
import { useAction, useAnswer } from '../hooks.ts'
import { Notice } from '../layout.tsx'
import { textOf, withKeys, withMethod } from './keys.ts'

const UNITS = ['hours', 'days', 'months', 'years', 'cycles', 'km', 'miles']
const METHODS: Choices<string> = [
  ['nonparametric', 'No distribution'],
  ['weibull', 'Weibull'],
  ['exponential', 'Exponential'],
  ['lognormal', 'Lognormal'],
  ['gamma', 'Gamma']
]
const FIGURES = {
  rate: [
    'A failure rate',
    'exponential',
    [['rate', 'Failure rate', 'Such as 50 FIT, or 2.5 per million hours']]
  ],
  mttf: ['An MTTF or MTBF', 'exponential', [['mttf', 'Mean time to failure', 'Such as 50000 h']]],
  shape: [
    'Weibull shape and scale',
    'weibull',
    [
      ['shape', 'Shape', 'Often written β'],
      ['scale', 'Scale', 'Often written η, such as 50000 h']
    ]
  ],
  probability: [
    'A fixed chance of failing',
    undefined,
    [['probability', 'Chance of failing', 'Such as 0.3%']]
  ]
} as const

interface Props {
  readonly keys: EntryKeys
  readonly onKeys: (keys: EntryKeys) => void
}

function KeyField({
  name,
  keys,
  onKeys,
  ...field
}: Props & { name: string; label: string; help?: string; options?: readonly string[] }): VNode {
  return (
    <TextField
      {...field}
      value={textOf(keys[name])}
      onChange={value => onKeys(withKeys(keys, { [name]: value }))}
    />
  )
}

export function SheetFields({
  preview,
  isTest,
  ...props
}: Props & { preview?: SheetPreview; isTest: boolean }): VNode {
  const { keys, onKeys } = props
  const { sheets = [], sheet = '', columns = [] } = preview ?? {}
  const method = textOf(keys.method).toLowerCase() || 'nonparametric'
  const isFitted = method !== 'nonparametric'
  return (
    <div class="row fields">
      {sheets.length > 1 && (
        <SelectField
          label="Sheet of the workbook"
          value={sheet}
          choices={[['', 'Choose…'], ...sheets.map(name => [name, name] as const)]}
          onChange={chosen => onKeys(withKeys(keys, { sheet: chosen }))}
        />
      )}
      <KeyField
        {...props}
        name="unit"
        label="Unit of the ages"
        help="As in your sheet. It is converted for the designer."
        options={UNITS}
      />
      {columns.some(({ role }) => role === 'installed') && (
        <KeyField
          {...props}
          name="observedUntil"
          label="Observed until"
          help="When the units still in service were last known to work, such as 2024-06-30"
        />
      )}
      {isTest && (
        <SelectField
          label="Method"
          help={
            isFitted
              ? 'A fit reaches past the end of your test, if the family is right.'
              : 'It assumes no shape, and stops where your test stops.'
          }
          value={method}
          choices={METHODS}
          onChange={chosen => onKeys(withMethod(keys, chosen))}
        />
      )}
      {isTest && !isFitted && (
        <KeyField
          {...props}
          name="smoothing"
          label="Smoothing"
          help="Failures are pooled in groups of this many, 5 if blank. More hides more, and 0 hides nothing."
        />
      )}
    </div>
  )
}

export function FigureFields(props: Props): VNode {
  const { keys, onKeys } = props
  const kinds = Object.keys(FIGURES) as Array<keyof typeof FIGURES>
  const [kind, setKind] = useState(kinds.findLast(one => one in keys) ?? 'rate')
  const [, distribution, fields] = FIGURES[kind]
  const onFigure = (next: EntryKeys): void => onKeys(withKeys({ distribution }, next))
  return (
    <div class="row fields">
      <SelectField
        label="The data sheet gives"
        value={kind}
        choices={kinds.map(one => [one, FIGURES[one][0]])}
        onChange={chosen => {
          setKind(chosen)
          onKeys({})
        }}
      />
      {fields.map(([name, label, help]) => (
        <KeyField key={name} {...{ name, label, help, keys }} onKeys={onFigure} />
      ))}
    </div>
  )
}

/** Every key of an entry can be written here, so that any hint can be followed. */
export function AllKeys({ keys, onKeys }: Props): VNode {
  const written = useAnswer('keysText', { keys }).value ?? ''
  const [typed, setTyped] = useState<string>()
  const parsing = useAction()
  const apply = async (): Promise<void> => {
    onKeys(await ask('parseKeys', { text: typed ?? written }))
    setTyped(undefined)
  }
  return (
    <details>
      <summary>All settings, as text</summary>
      <label class="field">
        These are the type's “entry”. Where a message says to write or add something, put it on a
        line here.
        <textarea
          rows={6}
          spellcheck={false}
          value={typed ?? written}
          onInput={event => setTyped(event.currentTarget.value)}
        />
      </label>
      <Notice of={parsing.failure} />
      <Button onClick={() => parsing.start(apply)}>Apply these settings</Button>
    </details>
  )
}
