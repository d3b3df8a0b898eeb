/** The `survseal` command in one of its builds, run as a child process. */
import { type ChildProcess, spawn } from 'node:child_process'
import { once } from 'node:events'
import { join } from 'node:path'

export const CHECKOUT = join(import.meta.dirname, '..')

export interface Outcome {
  readonly code: number | null
  readonly stdout: string
  readonly stderr: string
  readonly seconds: number
}

export class Program {
  readonly name: string
  readonly #main: string

  constructor(name: string, main: string) {
    this.name = name
    this.#main = main
  }

  /** With the IPC channel, the child ends when this process does. */
  spawn(args: readonly string[], preload: readonly string[] = []): ChildProcess {
    const imports = preload.flatMap(module => ['--import', module])
    return spawn(process.execPath, [...imports, this.#main, ...args], {
      stdio: ['ignore', 'pipe', 'pipe', 'ipc']
    })
  }

  async run(...args: string[]): Promise<Outcome> {
    const began = performance.now()
    return outcomeOf(this.spawn(args), began)
  }
}

export async function outcomeOf(child: ChildProcess, began = performance.now()): Promise<Outcome> {
  const output = { stdout: '', stderr: '' }
  for (const name of ['stdout', 'stderr'] as const)
    child[name]?.setEncoding('utf8').on('data', (text: string) => {
      output[name] += text
    })
  const [code] = (await once(child, 'close')) as [number | null]
  return { code, ...output, seconds: (performance.now() - began) / 1000 }
}

/** What a command printed with --json. Throws unless it ended with the given exit code. */
export function printed<Fields>({ code, stdout, stderr }: Outcome, expectedCode = 0): Fields {
  if (code !== expectedCode) throw new Error(`exit code ${code}, not ${expectedCode}: ${stderr}`)
  return JSON.parse(stdout) as Fields
}

/** Its modules load one by one, so a preloaded module can patch them. */
export const SOURCE = new Program('source', join(CHECKOUT, 'cli/main.ts'))
/** What `npm run build` makes, and users get. */
export const BUNDLE = new Program('today', join(CHECKOUT, 'dist/main.js'))
