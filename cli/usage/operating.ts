/** The commands that run a node and look after it. */
import { Argument } from 'commander'
import type { Declaring } from './declaring.ts'

export function declareOperating({ command, options }: Declaring): void {
  command(
    'open [chain.yaml]',
    "do all this in a browser, on a page that only you can reach; it starts this party's node",
    'open',
    'open chain.yaml'
  )
    .option('--no-browser', "only print the page's address")
    .action(async (file: string | undefined, own: { browser: boolean }) => {
      const { openCommand } = await import('../commands/open.ts')
      await openCommand(file, options(own))
    })
  command('autostart', 'say whether the node starts when you log in', 'autostart on')
    .addArgument(new Argument('[state]', 'without it, show how it stands').choices(['on', 'off']))
    .action(async (state: 'on' | 'off' | undefined) => {
      const { autostartCommand } = await import('../commands/autostart.ts')
      autostartCommand(state, options())
    })
  command('node', "run this party's node", 'node --home /var/lib/survseal').action(async () => {
    const { nodeCommand } = await import('../commands/node.ts')
    await nodeCommand(options())
  })
  command(
    'status',
    "show the node's addresses, peers, runs and problems",
    'status',
    'status --check'
  )
    .option('--check', 'exit with 0 only if the node is up and could serve a run')
    .action(async (own: { check?: boolean }) => {
      const { statusCommand } = await import('../commands/status.ts')
      await statusCommand(options(own))
    })
  command('requests', "list designers' requests that wait for approval", 'requests --all')
    .option('--all', 'list the approved and rejected ones too')
    .action(async (own: { all?: boolean }) => {
      const { requestsCommand } = await import('../commands/requests.ts')
      requestsCommand(options(own))
    })
  command(
    'approve <request>',
    "approve a request's exact terms, for as many runs as the policy allows",
    'approve 3f9a01c2'
  ).action(async (id: string) => {
    const { decideCommand } = await import('../commands/requests.ts')
    decideCommand('approved', id, options())
  })
  command(
    'reject <request>',
    'reject a request, or withdraw its approval',
    'reject 3f9a01c2'
  ).action(async (id: string) => {
    const { decideCommand } = await import('../commands/requests.ts')
    decideCommand('rejected', id, options())
  })
  command(
    'receipts [run]',
    "list this manufacturer's signed receipts, or give that of one run",
    'receipts',
    'receipts 3f9a01c2 --out receipt.json'
  )
    .option('--out <file>', 'write the receipt to this file')
    .option('--proof <dir>', "write the run's proof, which holds your test data, to a new folder")
    .action(async (run: string | undefined, own: { out?: string }) => {
      const { receiptsCommand } = await import('../commands/receipts.ts')
      receiptsCommand(run, options(own))
    })
  command('log', "print this node's log of requests, decisions and outcomes", 'log').action(
    async () => {
      const { logCommand } = await import('../commands/log.ts')
      await logCommand(options())
    }
  )
}
