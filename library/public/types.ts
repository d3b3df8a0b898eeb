/**
 * The library's public types. They import nothing, so that no inner type becomes a promise to
 * users.
 */

export interface SignatureTable {
  readonly types: readonly string[]
  /** How many components there are of each type. */
  readonly counts: readonly number[]
  /**
   * That the system works, for each number of working components of each type. The last type
   * changes fastest.
   */
  readonly probability: readonly number[]
  readonly warnings: readonly string[]
}

/** A warning or a note, as data. */
interface Diagnostic {
  /** Names the kind of problem. Unlike the message, it stays the same from release to release. */
  readonly code: string
  readonly severity: 'note' | 'warning' | 'error'
  readonly message: string
  readonly place?: { readonly file: string; readonly line?: number }
  /** The keys that would settle it, to add to the entry that names the file. */
  readonly fix?: Readonly<Record<string, unknown>>
}

export interface SurvivalCurve {
  readonly times: readonly number[]
  readonly survival: readonly number[]
  /** 1 − survival, with the digits of a small probability kept. */
  readonly failure: readonly number[]
  readonly warnings: readonly string[]
  readonly diagnostics: readonly Diagnostic[]
}

/**
 * Each is the last of `times` that qualifies, or null if none does. Under protocol 1 neither is
 * known.
 */
export interface Reach {
  /** Up to here every non-parametric test has data. Later values are no estimates. */
  readonly supportedUntil?: number | null
  /** The same for every test, fitted ones too. Later values are extrapolated. */
  readonly testedUntil?: number | null
}

export interface ComponentOptions {
  /** A chain file to find the type in. Otherwise it is found in the home's node.yaml. */
  readonly chain?: string
  readonly home?: string
  /** In the component's unit. By default, 101 times that cover its data. */
  readonly times?: readonly number[]
}

export interface ComponentCurve extends SurvivalCurve, Reach {
  readonly method: string
  readonly smoothing?: number
  readonly unit?: string
  readonly tested?: number
  readonly failed?: number
  readonly withdrawn?: number
  readonly parameters?: Readonly<Record<string, number | undefined>>
}

export interface TypeMethod extends Reach {
  readonly manufacturer: string
  readonly type: string
  readonly method: string
  readonly smoothing?: number
  /** Whether its owner has a warning about the data that it has not settled. */
  readonly unsettledWarnings?: boolean
  /** Changes when the type's data do. Its manufacturer's log has the same. */
  readonly digest?: string
}

export interface Average {
  readonly until: number
  /** The mean of the curve's `failure` from 0 to `until`: PFDavg, or the mean unavailability. */
  readonly failure: number
  /** Of the integration and the encryption together. It is no confidence interval. */
  readonly error: number
}

export interface PlainResult extends SurvivalCurve, Reach {
  /**
   * `survival` and `failure` are the chances of being up and down at each time. They are an
   * availability if anything is repaired or tested, and only a probability if the logic is not
   * coherent. Either may rise and fall.
   */
  readonly measure: 'survival' | 'availability' | 'probability'
  /** Whether a run sends one table, or works in layers, one for each secret type. */
  readonly mode: 'table' | 'layers'
  /** With an `average` in the chain file. It is null if the data do not reach that far. */
  readonly average?: Average | null
  /** With a `confidence` in the chain file: the lower bound on survival at each time. */
  readonly lower?: readonly number[]
  readonly protocol?: 1 | 2 | 3
  readonly methods?: readonly TypeMethod[]
}

export interface EncryptedResult extends PlainResult {
  /** No value is further than this from the plain curve's. */
  readonly errorBound: number
  readonly bytes: number
  readonly seconds: number
  readonly methods: readonly TypeMethod[]
}

export interface SimulatedResult extends EncryptedResult {
  /** From the plain curve. */
  readonly largestDifference: number
}

export interface RunOptions {
  /** By default $SURVSEAL_HOME, then ~/.survseal. */
  readonly home?: string
  /** Whether to wait for manufacturers that have yet to approve. */
  readonly wait?: boolean
  /** A new or empty folder, in which to keep what an audit needs. It is as secret as the design. */
  readonly evidence?: string
  readonly signal?: AbortSignal
}

export interface AuditOptions {
  /** The chain file of the design that the run is said to be of. */
  readonly chain: string
  /** Manufacturers' receipts. */
  readonly receipt?: string | readonly string[]
  /** Folders of manufacturers' proofs. */
  readonly proof?: string | readonly string[]
  /** A result.json. */
  readonly result?: string
}

export interface Audit {
  /** Whether the run was of this design, and nothing has been altered. */
  readonly passed: boolean
  readonly failures: readonly string[]
  /** The manufacturers whose own proofs show that their steps were not as stated. */
  readonly accused: readonly string[]
  /** Absent, and `manufacturers` empty, unless the signatures hold. */
  readonly run?: {
    readonly id: string
    readonly date: string
    readonly designer: string
    readonly simulated: boolean
  }
  readonly manufacturers: readonly {
    readonly name: string
    readonly id: string
    /** Of the design, as this manufacturer was given it. */
    readonly fingerprint: string
    readonly methods: readonly TypeMethod[]
  }[]
  readonly checked: readonly string[]
  readonly unchecked: readonly string[]
  /** Of an audit that passed: ways in which the design may single a manufacturer out. */
  readonly findings: readonly string[]
  /** The like, where the design states a reason. */
  readonly notes: readonly string[]
}

export interface NodeOptions {
  readonly home?: string
  /** Makes the home's key and node.yaml first, where they are missing. */
  readonly init?: { readonly name: string; readonly listen?: readonly string[] }
}

export interface NodeHandle {
  readonly id: string
  readonly addresses: readonly string[]
  stop: () => Promise<void>
}
