/** A figure with the sentences that qualify it: some lines in the terminal, or a card in a page. */
export interface Headline {
  readonly name: string
  readonly value: string
  readonly isMission?: boolean
  readonly isExtrapolated?: boolean
  /** The confidence bound, or why there is none. */
  readonly bound?: string
  readonly remark?: string
  /** What the figure must not be taken for. */
  readonly caveat?: string
}

export type Reading = Omit<Headline, 'name'>
