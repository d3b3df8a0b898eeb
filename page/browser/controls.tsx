/** The pieces that take input. Each is a native control, so the keyboard works on it. */
import type { VNode } from 'preact'
import { useId, useState } from 'preact/hooks'
import type { Children } from './layout.tsx'

interface ButtonProps extends Children {
  readonly onClick: () => void
  readonly isMain?: boolean
  readonly disabled?: boolean
  /** For a button whose text is the same in every row. */
  readonly label?: string
}

export function Button({ onClick, isMain, disabled, label, children }: ButtonProps): VNode {
  return (
    <button
      type="button"
      class={isMain ? 'main' : undefined}
      aria-label={label}
      {...{ onClick, disabled }}
    >
      {children}
    </button>
  )
}

interface Labelled<Value> {
  readonly label: string
  readonly help?: string
  readonly value: Value
  readonly onChange: (value: Value) => void
}

function Field({
  id,
  label,
  help,
  children
}: Children & { id: string; label: string; help?: string }): VNode {
  return (
    <div class="field">
      <label for={id}>{label}</label>
      {children}
      <small id={`${id}-help`}>{help}</small>
    </div>
  )
}

/** It reports a value when that is complete: on Enter, or on leaving the field. */
export function TextField({
  label,
  help,
  value,
  onChange,
  options = []
}: Labelled<string> & { options?: readonly string[] }): VNode {
  const id = useId()
  // What is being typed must outlast the redrawing that each pulse brings.
  const [typed, setTyped] = useState<string>()
  return (
    <Field {...{ id, label, help }}>
      <input
        id={id}
        list={options.length > 0 ? `${id}-options` : undefined}
        aria-describedby={`${id}-help`}
        autocomplete="off"
        spellcheck={false}
        value={typed ?? value}
        onInput={event => setTyped(event.currentTarget.value)}
        onChange={event => {
          setTyped(undefined)
          onChange(event.currentTarget.value.trim())
        }}
      />
      <datalist id={`${id}-options`}>
        {options.map(option => (
          <option value={option} />
        ))}
      </datalist>
    </Field>
  )
}

export type Choices<Value> = ReadonlyArray<readonly [value: Value, text: string]>

export const Options = ({ of }: { of: Choices<string> }): VNode => (
  <>
    {of.map(([value, text]) => (
      <option value={value}>{text}</option>
    ))}
  </>
)

export function SelectField<Value extends string>({
  label,
  help,
  value,
  onChange,
  choices
}: Labelled<Value> & { choices: Choices<Value> }): VNode {
  const id = useId()
  return (
    <Field {...{ id, label, help }}>
      <select
        id={id}
        aria-describedby={`${id}-help`}
        value={value}
        onChange={event => onChange(event.currentTarget.value as Value)}
      >
        <Options of={choices} />
      </select>
    </Field>
  )
}

export function Checkbox({ label, help, value, onChange }: Labelled<boolean>): VNode {
  return (
    <label class="check">
      <input
        type="checkbox"
        checked={value}
        onChange={event => onChange(event.currentTarget.checked)}
      />
      <span>
        {label}
        <small>{help}</small>
      </span>
    </label>
  )
}

interface DropProps {
  readonly label: string
  readonly help?: string
  readonly onFiles: (files: File[]) => void
  readonly takes?: 'one' | 'several' | 'folder'
  readonly isSmall?: boolean
}

export function DropZone({ label, help, onFiles, takes = 'one', isSmall }: DropProps): VNode {
  const [isOver, setOver] = useState(false)
  const take = (files: FileList | null | undefined): void => {
    if (files && files.length > 0) onFiles([...files])
  }
  return (
    <label
      class={`drop${isOver ? ' over' : ''}${isSmall ? ' small' : ''}`}
      onDragOver={() => setOver(true)}
      onDragLeave={() => setOver(false)}
      onDrop={event => {
        setOver(false)
        take(event.dataTransfer?.files)
      }}
    >
      <input
        type="file"
        multiple={takes === 'several'}
        ref={input => void input?.toggleAttribute('webkitdirectory', takes === 'folder')}
        onChange={({ currentTarget }) => {
          take(currentTarget.files)
          // The same file may be chosen again once it has been corrected.
          currentTarget.value = ''
        }}
      />
      <b>{label}</b>
      <small>{help}</small>
    </label>
  )
}
