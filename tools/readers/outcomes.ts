/** What one version's readers make of a file, in a form that two versions can be compared by. */
import { hash } from 'node:crypto'
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import type { loadChain } from '../../config/chain.ts'
import type { ComponentEntry } from '../../config/components/component-entry.ts'
import type { loadComponent } from '../../config/components/component.ts'
import type { readDesign } from '../../config/designs/design.ts'
import type { Sample } from './spread.ts'

export interface Outcome {
  readonly verdict: 'quiet' | 'warns' | 'refuses'
  /** Of every bit of the values. For a component, it is the one that its digest is made from. */
  readonly digest?: string
}

export interface Readers {
  readonly loadChain: typeof loadChain
  readonly loadComponent: typeof loadComponent
  readonly readDesign: typeof readDesign
}

const TIMES = [0, 1, 1000, 1e6]
const PARTS = ['P1', 'P2', 'P3', 'P4', 'P5', 'P6']

export async function readersIn(checkout: string): Promise<Readers> {
  const modules = ['chain.ts', 'components/component.ts', 'designs/design.ts'].map(
    file => import(pathToFileURL(join(checkout, 'config', file)).href)
  )
  return Object.assign({}, ...(await Promise.all(modules))) as Readers
}

async function outcomeOf(read: () => Promise<[string, readonly unknown[]]>): Promise<Outcome> {
  try {
    const [digest, warnings] = await read()
    return { verdict: warnings.length > 0 ? 'warns' : 'quiet', digest }
  } catch (error) {
    // Each version has its own class of this name. Any other error is a crash.
    if ((error as Error).name === 'InputError') return { verdict: 'refuses' }
    throw error
  }
}

export function componentOutcome(readers: Readers, entry: () => ComponentEntry): Promise<Outcome> {
  return outcomeOf(async () => {
    const component = await readers.loadComponent(entry())
    return [Buffer.from(component.hash).toString('hex'), component.warnings]
  })
}

export function designOutcome(readers: Readers, file: string): Promise<Outcome> {
  return outcomeOf(async () => {
    const design = await readers.readDesign(file)
    const values =
      'signature' in design
        ? design.signature
        : [
            design.unit,
            [...design.parts].map(([name, { law }]) => [name, law.definition, TIMES.map(law.at)])
          ]
    // JSON writes the shortest decimal that gives a number back, so no bit is lost.
    return [hash('sha256', JSON.stringify(values)), design.warnings]
  })
}

/** Reads the file `sheet` as the sample's kind of sheet, from an entry written in `folder`. */
export function sheetOutcome(
  readers: Readers,
  { reader, keys }: Pick<Sample, 'reader' | 'keys'>,
  sheet: string,
  folder: string
): Promise<Outcome> {
  const file = join(folder, 'entry.yaml')
  const save = (contents: object): void => writeFileSync(file, JSON.stringify(contents))
  if (reader === 'signature') save({ signature: sheet })
  else if (reader === 'parts list')
    save({ types: { T: 'T' }, blocks: { series: ['T', ...PARTS] }, rest: sheet, ...keys })
  if (reader === 'signature' || reader === 'parts list') return designOutcome(readers, file)
  const source =
    reader === 'curve'
      ? { curve: sheet }
      : { data: sheet, prior: { alpha: 1, beta: 1 }, smoothing: 2 }
  return componentOutcome(readers, () => ({ ...source, ...keys, place: { file } }))
}
