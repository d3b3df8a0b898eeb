/** A block diagram, as design.yaml writes it. */
export type Block =
  string | { series?: Block[]; parallel?: Block[]; atLeast?: number; of?: Block[] }
