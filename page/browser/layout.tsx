/** The pieces that show things. All text goes through Preact, which never takes it for markup. */
import type { ComponentChildren, VNode } from 'preact'
import { useEffect, useRef } from 'preact/hooks'
import type { Diagnostic } from '../../reliability/diagnostic.ts'
import type { Action, Answer } from './hooks.ts'
import { inPageWords } from './page-words.ts'

export interface Children {
  readonly children?: ComponentChildren
}

/** Its heading takes the focus, so that the keyboard and a screen reader start at the top. */
export function Screen({
  title,
  lead,
  children
}: Children & { title: string; lead?: ComponentChildren }): VNode {
  const heading = useRef<HTMLHeadingElement>(null)
  useEffect(() => {
    heading.current?.focus({ preventScroll: true })
    scrollTo(0, 0)
  }, [title])
  return (
    <>
      <h1 tabIndex={-1} ref={heading}>
        {title}
      </h1>
      {lead && <p class="lead">{lead}</p>}
      {children}
    </>
  )
}

export function Card({
  title,
  aside,
  children
}: Children & { title?: string; aside?: ComponentChildren }): VNode {
  return (
    <section class="card">
      {title !== undefined && (
        <div class="card-head">
          <h2>{title}</h2>
          {aside}
        </div>
      )}
      {children}
    </section>
  )
}

export const Busy = ({ children }: Children): VNode => (
  <p class="busy" role="status">
    {children}
  </p>
)

export const Empty = ({ children }: Children): VNode => <p class="empty">{children}</p>

export type Tone = 'good' | 'wait' | 'bad' | 'plain'

export const Badge = ({ tone, children }: Children & { tone: Tone }): VNode => (
  <span class={`badge ${tone}`}>{children}</span>
)

export const List = ({ items }: { items: readonly string[] }): VNode => (
  <ul>
    {items.map(item => (
      <li>{item}</li>
    ))}
  </ul>
)

export function Facts({
  rows
}: {
  rows: ReadonlyArray<readonly [string, ComponentChildren]>
}): VNode {
  return (
    <dl class="facts">
      {rows.map(([label, value]) => (
        <div>
          <dt>{label}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  )
}

export function Table({ headings, children }: Children & { headings: readonly string[] }): VNode {
  return (
    <table>
      <thead>
        <tr>
          {headings.map(heading => (
            <th scope="col">{heading}</th>
          ))}
        </tr>
      </thead>
      <tbody>{children}</tbody>
    </table>
  )
}

export const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1)
export const fileName = (path: string): string => path.replace(/^.*[/\\]/, '')
export const dateText = (iso: string): string =>
  new Date(iso).toLocaleString('en-GB', { dateStyle: 'medium', timeStyle: 'medium' })

type Said = Pick<Diagnostic, 'severity' | 'message' | 'place'>
const LEADS = { error: 'Problem', warning: 'Warning', note: 'Note' }

/** Other messages may start with a name, whose spelling is its owner's. */
const PLAIN_START = /^(the|this|that|there|these|cannot|no|none|an|two|another|your|it) /

interface NoticeProps extends Children {
  readonly of?: Said
  readonly number?: number
  /** Makes a button of each setting that the message proposes. */
  readonly onSetting?: (text: string) => void
}

export function Notice({ of, number, onSetting, children }: NoticeProps): VNode | null {
  if (of === undefined) return null
  const { severity, message, place } = of
  const where = place && ` in ${fileName(place.file)}${place.line ? `, line ${place.line}` : ''}`
  const text = inPageWords(place || PLAIN_START.test(message) ? capitalised(message) : message)
  // Hints put what is to be typed between backticks, with two dots for what must be filled in.
  const typed = (piece: string): VNode =>
    onSetting && !piece.includes('..') ? (
      <button type="button" onClick={() => onSetting(piece)}>
        <code>{piece}</code>
      </button>
    ) : (
      <code>{piece}</code>
    )
  return (
    <div class={`notice ${severity}`} role={severity === 'error' ? 'alert' : undefined}>
      <b>
        {LEADS[severity]}
        {number && ` ${number}`}
        {where}
      </b>
      <p>{text.split('`').map((piece, at) => (at % 2 === 1 ? typed(piece) : piece))}</p>
      {children}
    </div>
  )
}

export const Notices = ({ of = [] }: { of?: readonly Said[] }): VNode => (
  <>
    {of.map(one => (
      <Notice of={one} />
    ))}
  </>
)

/** What an action is doing, or why it failed. */
export const Progress = ({ of, children }: Children & { of: Action }): VNode =>
  of.isBusy ? <Busy>{children}</Busy> : <Notice of={of.failure} />

export function Loaded<Value>({
  of,
  children
}: {
  of: Answer<Value>
  children: (value: Value) => ComponentChildren
}): VNode {
  if (of.failure !== undefined) return <Notice of={of.failure} />
  return of.value === undefined ? <Busy>Loading…</Busy> : <>{children(of.value)}</>
}
