/** The commands that run a node and look after it. */
import type { Declaring } from './declaring.ts'

export function declareOperating({ command, options }: Declaring): void {
  command('node', "run this party's daemon", 'node --home /var/lib/survseal').action(async () => {
    const { nodeCommand } = await import('../commands/node.ts')
    await nodeCommand(options())
  })
  command(
    'status',
    "show the daemon's addresses, peers, runs and problems",
    'status',
    'status --check'
  )
    .option('--check', 'exit with 0 only if the daemon is up and could serve a run')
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
