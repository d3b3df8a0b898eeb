/** What every screen needs, and the care of the node. */
import * as z from 'zod'
import { PROXY_HINT, proxyHost, proxyProblem } from '../../config/addresses.ts'
import { loadNodeConfig } from '../../config/node-config.ts'
import { autostartOf, setAutostart } from '../../library/autostart.ts'
import { editConfig } from '../../library/editing/peers.ts'
import { removePeer } from '../../library/trust.ts'
import { VERSION } from '../../node/version.ts'
import { refusal } from '../../reliability/diagnostic.ts'
import { call, text } from './call.ts'

/** Time for the answer to reach the browser. */
const QUIT_MS = 200

export const NODE_CALLS = {
  /** The browser asks this every second. */
  pulse: call({}, async (_, { node, home, study, run }) => {
    study?.readIfSaved()
    return {
      ...(await node.view()),
      version: VERSION,
      home: home.folder,
      study: study && { version: study.version, fraction: study.fraction },
      run
    }
  }),
  announceUpload: call(
    { name: text, size: z.int().min(0), kind: z.enum(['document', 'table']) },
    ({ name, size, kind }, { uploads }) => uploads.announce(name, size, kind)
  ),
  settings: call({}, (_, { home }) => {
    const { proxy, policy } = loadNodeConfig(home.configFile)
    // A proxy's password never goes back to the browser.
    const shownProxy = proxy === undefined ? undefined : proxyHost(proxy)
    return { proxy: shownProxy, approval: policy.approval, autostart: autostartOf(home.folder).on }
  }),
  setProxy: call({ proxy: text }, ({ proxy }, { home, node }) => {
    const problem = proxy === '' ? undefined : proxyProblem(proxy)
    if (problem !== undefined) throw refusal('bad-value', `the proxy ${problem}`, PROXY_HINT)
    editConfig(home.configFile, [{ path: ['proxy'], set: proxy || undefined }])
    node.forgetView()
  }),
  setApproval: call({ approval: z.enum(['auto', 'manual']) }, ({ approval }, { home }) => {
    editConfig(home.configFile, [{ path: ['policy', 'approval'], set: approval }])
  }),
  setAutostart: call({ on: z.boolean() }, ({ on }, { home }) => setAutostart(home.folder, on)),
  removePeer: call({ id: text }, async ({ id }, { home, node }) => {
    // A node stays on a relay until it starts again.
    if (removePeer(home.folder, id).relays.length > 0) await node.restart()
    node.forgetView()
  }),
  restartNode: call({}, async (_, { node }) => node.restart()),
  quit: call({}, (_, { quit }) => {
    setTimeout(quit.resolve, QUIT_MS)
  })
}
