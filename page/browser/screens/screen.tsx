/** What the screens are given, and what several of them need before they can show anything. */
import type { ComponentChildren, VNode } from 'preact'
import type { Output, Pulse } from '../api.ts'
import { linkTo, useAnswer } from '../hooks.ts'
import { Empty, Loaded } from '../layout.tsx'

export interface ScreenProps {
  readonly pulse: Pulse
  /** What the address says to show, such as a type or a result. */
  readonly of: string
  /** Takes the pulse now, after something has been changed. */
  readonly refresh: () => void
  readonly onInvitation: (file: File | undefined) => void
}

export const NotJoined = (): VNode => (
  <Empty>
    Nothing yet. This fills once you have answered an <a href={linkTo('invitation')}>invitation</a>.
  </Empty>
)

export type Study = Output<'study'>

export function WithStudy({
  pulse,
  children
}: {
  pulse: Pulse
  children: (study: Study) => ComponentChildren
}): VNode {
  const study = useAnswer('study', pulse.study && {}, { when: pulse.study?.version })
  if (pulse.study !== undefined) return <Loaded of={study}>{children}</Loaded>
  return (
    <Empty>
      No study is open. <a href={linkTo('studies')}>Open a study or an example</a>.
    </Empty>
  )
}

const COLOURS = 10

/** A manufacturer has one colour everywhere, by its place in the chain. */
export const colourOf = (maker: number | undefined): string =>
  maker === undefined ? 'maker-own' : `maker-${maker % COLOURS}`

export const Party = ({ name, maker }: { name: string; maker?: number }): VNode => (
  <span class={`party ${colourOf(maker)}`}>{name}</span>
)
