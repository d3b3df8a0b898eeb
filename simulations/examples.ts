import { join } from 'node:path'

/** By way of the package's root, so that the bundle finds them too. */
const FOLDER = join(import.meta.dirname, '../simulations/examples')

export const exampleChain = (name: string): string => join(FOLDER, name, 'chain.yaml')
