/**
 * The library. Each function does what the command of the same name does, from the same files.
 * This module loads on Node 20, where the work is done by a child process on the bundled Node.
 */
import { call } from './library/public/call.ts'
import type {
  Audit,
  AuditOptions,
  ComponentCurve,
  ComponentOptions,
  EncryptedResult,
  NodeHandle,
  NodeOptions,
  PlainResult,
  RunOptions,
  SignatureTable,
  SimulatedResult
} from './library/public/types.ts'

export type * from './library/public/types.ts'
export { RunError } from './node/run-error.ts'
export { InputError } from './reliability/input-error.ts'

/** A design's exact survival signature. */
export async function signature(designFile: string): Promise<SignatureTable> {
  return (await call('signature', [designFile])).value
}

/** What is inferred about one type of component, and the curve that it would contribute. */
export async function component(
  type: string,
  options: ComponentOptions = {}
): Promise<ComponentCurve> {
  return (await call('component', [type, options])).value
}

/** The curve with no encryption, when every input is at hand. */
export async function plain(chainFile: string): Promise<PlainResult> {
  return (await call('plain', [chainFile])).value
}

/** Every party on this machine. Without a file, the bundled braking example. */
export async function simulate(
  chainFile?: string,
  { signal, ...options }: Pick<RunOptions, 'signal' | 'evidence'> = {}
): Promise<SimulatedResult> {
  return (await call('simulate', [chainFile, options], signal)).value
}

/** The designer's run, through the home's node if that is up. */
export async function run(
  chainFile: string,
  { signal, ...options }: RunOptions = {}
): Promise<EncryptedResult> {
  return (await call('run', [chainFile, options], signal)).value
}

/** Holds a run's evidence against a design. An audit that fails is a result, and no error. */
export async function audit(folder: string, options: AuditOptions): Promise<Audit> {
  return (await call('audit', [folder, options])).value
}

/** Starts a party's node, which serves until it is stopped. */
export async function startNode(options: NodeOptions = {}): Promise<NodeHandle> {
  const { value, stop } = await call('startNode', [options])
  return { ...value, stop }
}
