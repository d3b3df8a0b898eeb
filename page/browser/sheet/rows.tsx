/** A sheet's first rows, with each column's role above it, and the meaning of each state. */
import type { VNode } from 'preact'
import type { EntryKeys } from '../../../library/entry-keys.ts'
import type { PreviewColumn, SheetPreview } from '../../../library/sheet-preview.ts'
import { type Choices, Options, SelectField } from '../controls.tsx'
import { textOf, withKeys, withMeaning, withRole } from './keys.ts'

const ROLES: Record<'data' | 'curve', Choices<string>> = {
  data: [
    ['time', 'Age (lifetime)'],
    ['state', 'Failed or not'],
    ['quantity', 'Units in this row'],
    ['failed', 'Number failed'],
    ['suspended', 'Number withdrawn'],
    ['surviving', 'Number still on test'],
    ['lastWorking', 'Last inspection passed'],
    ['entry', 'Age when first observed'],
    ['installed', 'Date installed'],
    ['removed', 'Date failed or removed'],
    ['acceleration', 'Acceleration factor']
  ],
  curve: [
    ['time', 'Age'],
    ['survival', 'Share still working'],
    ['failure', 'Share failed']
  ]
}
/** The reader gives these by itself, and they cannot be chosen. */
const FOUND_ROLES: Partial<Record<string, string>> = {
  label: 'Just a label',
  unused: 'Choose…',
  where: 'Picks the rows',
  unit: 'Unit of the age',
  atRisk: 'Units at risk (not used)'
}
const MEANINGS: Choices<string> = [
  ['failed', 'Failed'],
  ['suspended', 'Had not failed'],
  ['leftCensored', 'Had failed earlier']
]

interface Props {
  readonly preview: SheetPreview
  readonly source: keyof typeof ROLES
  readonly keys: EntryKeys
  readonly onKeys: (keys: EntryKeys) => void
}

const isRead = ({ role }: PreviewColumn, source: Props['source']): boolean =>
  ROLES[source].some(([one]) => one === role)

function RoleSelect({
  preview,
  column,
  source,
  keys,
  onKeys
}: Props & { column: PreviewColumn }): VNode {
  const at = preview.columns.indexOf(column)
  const isIdle = column.role === 'unused' && preview.rows.every(({ cells }) => cells[at] === '')
  const role = column.role === 'ignored' ? '' : column.role
  const found: Choices<string> =
    role === '' || isRead(column, source)
      ? []
      : [[role, isIdle ? 'Not used' : (FOUND_ROLES[role] ?? 'Understood')]]
  return (
    <select
      aria-label={`Role of column ${column.letter}, ${column.heading}`}
      class={role === 'unused' && !isIdle ? 'doubt' : undefined}
      value={role}
      onChange={event => onKeys(withRole(keys, column, event.currentTarget.value))}
    >
      <Options of={[...found, ...ROLES[source], ['', 'Leave out']]} />
    </select>
  )
}

export function Rows(props: Props): VNode {
  const { columns, rows, rowCount, columnCount } = props.preview
  const classes = columns.map(column => (isRead(column, props.source) ? 'read' : 'unread'))
  return (
    <>
      <div class="sheet" role="region" aria-label="The sheet's first rows" tabIndex={0}>
        <table>
          <thead>
            <tr>
              <th scope="col">Line</th>
              {columns.map((column, at) => (
                <th scope="col" class={classes[at]}>
                  <RoleSelect {...props} column={column} />
                  <span title={column.heading}>
                    <small>{column.letter}</small> {column.heading}
                  </span>
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.map(({ line, cells }) => (
              <tr>
                <th scope="row">{line}</th>
                {cells.map((cell, at) => (
                  <td class={classes[at]}>{cell}</td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      <p class="help">
        {rows.length < rowCount
          ? `The first ${rows.length} of ${rowCount.toLocaleString('en')} rows`
          : rowCount === 1
            ? 'The only row'
            : `All ${rowCount} rows`}
        {columns.length < columnCount && `, and ${columns.length} of ${columnCount} columns`}. If a
        column is read wrongly, change the choice above it.
      </p>
    </>
  )
}

export function States({ preview: { states, columns }, keys, onKeys }: Props): VNode {
  const hasCounts = columns.some(({ role }) =>
    ['failed', 'suspended', 'surviving', 'removed'].includes(role)
  )
  const hasAges = columns.some(({ role }) => role === 'time')
  if (states === undefined && (hasCounts || !hasAges)) return <></>
  return (
    <div class="row fields">
      {states?.map(({ cell, meaning = '' }) => (
        <SelectField
          label={cell === '' ? 'A blank means' : `“${cell}” means`}
          value={meaning}
          choices={meaning === '' ? [['', 'Choose…'], ...MEANINGS] : MEANINGS}
          onChange={chosen => onKeys(withMeaning(keys, cell, chosen))}
        />
      )) ?? (
        <SelectField
          label="Did the units fail?"
          value={textOf(keys.every)}
          choices={[
            ['', 'Work it out from the sheet'],
            ['failed', 'Every unit failed'],
            ['suspended', 'No unit failed']
          ]}
          onChange={every => onKeys(withKeys(keys, { every }))}
        />
      )}
    </div>
  )
}
