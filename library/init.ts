import { type Home, homeAt } from '../node/home/home.ts'
import { initialiseHome } from '../node/home/identity.ts'

export interface Initialised {
  readonly home: Home
  readonly id: string
  readonly newKey: boolean
  readonly newConfig: boolean
}

/** Makes the home's key and node.yaml, where they are missing. */
export async function initHome(
  folder: string | undefined,
  name: string,
  listen: readonly string[] = []
): Promise<Initialised> {
  const home = homeAt(folder)
  return { home, ...(await initialiseHome(home, name, [...listen])) }
}
