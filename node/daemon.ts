/** A node that lives in a home folder, and takes its owner's commands. */
import { type Component, loadComponent } from '../config/component.ts'
import { loadNodeConfig } from '../config/node-config.ts'
import { InputError } from '../reliability/input-error.ts'
import { daemonIsUp, serveControls } from './control.ts'
import type { Home } from './home.ts'
import { loadIdentity } from './identity.ts'
import { startNode, type SurvsealNode } from './node.ts'

export async function startDaemon (home: Home, tell: (line: string) => void): Promise<SurvsealNode> {
  const key = loadIdentity(home)
  if (await daemonIsUp(home)) throw new InputError('a node is already running here', 'Stop it first, or name another folder with --home.', { file: home.folder })
  const config = loadNodeConfig(home.configFile)
  const components = new Map<string, Component>()
  for (const [type, entry] of config.components) components.set(type, await loadComponent(entry))
  for (const { warnings } of components.values()) warnings.forEach(warning => { tell(`warning: ${warning}`) })
  const node = await startNode({ key, listen: config.listen, settings: () => ({ peers: config.peers, components }), tell })
  try {
    const controls = await serveControls(home, node)
    return {
      ...node,
      stop: async () => {
        controls[Symbol.dispose]()
        await node.stop()
      }
    }
  } catch (error) {
    await node.stop()
    throw error
  }
}
