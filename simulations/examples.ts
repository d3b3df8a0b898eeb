import { existsSync } from 'node:fs'
import { join } from 'node:path'

/** The examples are not compiled, so the built code finds them one folder further up. */
const FOLDER = ['..', '../..'].map(root => join(import.meta.dirname, root, 'simulations/examples')).find(folder => existsSync(folder)) ?? ''

export const exampleChain = (name: string): string => join(FOLDER, name, 'chain.yaml')
