/** What every command is given. */
export interface Options {
  readonly home?: string
  readonly json?: boolean
  /**
   * Aborts on Ctrl-C or SIGTERM. Until a command asks for it, those signals simply end the process.
   */
  readonly interruption: () => AbortSignal
}
