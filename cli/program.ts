/** The commands and their flags. Each command's code is loaded only when it is run. */
import { Argument, Command, InvalidArgumentError, Option } from 'commander'
import type { Options } from './options.ts'

const repeatable = (value: string, earlier: string[] = []): string[] => [...earlier, value]

/** Where passing over the first of two would mislead. */
function once(value: string, earlier: string | undefined): string {
  if (earlier !== undefined) throw new InvalidArgumentError('Give this option once.')
  return value
}

const EVIDENCE =
  "keep what an audit needs in this new folder, which will reveal the design's signature and the curve"

export function buildProgram(version: string, interruption: () => AbortSignal): Command {
  const program = new Command('survseal')
    .description(
      "A system's survival curve, from a design and test data that their owners keep secret."
    )
    .version(version)
    .option(
      '--home <dir>',
      'the folder of the key, node.yaml and the log (default: $SURVSEAL_HOME, then ~/.survseal)'
    )
    .option('--json', 'print the result as JSON')
    .configureHelp({ showGlobalOptions: true })
    .exitOverride()
  const command = (usage: string, description: string, ...examples: string[]): Command => {
    const lines = examples.map(example => `  survseal ${example}`)
    return program
      .command(usage)
      .description(description)
      .addHelpText('after', `\nExample:\n${lines.join('\n')}`)
  }
  const options = <Own>(own?: Own): Options & Own => ({
    ...program.opts(),
    ...(own as Own),
    interruption
  })

  command('example', 'copy a bundled example to start from', 'example cooling my-system')
    .addArgument(
      new Argument('<name>', 'which example').choices(['braking', 'cooling', 'firewater'])
    )
    .argument('<dir>', 'a new or empty folder')
    .action(async (name: string, folder: string) => {
      const { exampleCommand } = await import('./commands/example.ts')
      exampleCommand(name, folder, options())
    })
  command(
    'simulate [chain.yaml]',
    'run every party on this machine; without a file, the braking example',
    'simulate'
  )
    .option('--out <dir>', 'write curve.csv, result.json and report.html to this folder')
    .option('--evidence <dir>', EVIDENCE)
    .action(async (file: string | undefined, own: { out?: string }) => {
      const { simulateCommand } = await import('./commands/curves.ts')
      await simulateCommand(file, options(own))
    })
  command(
    'plain <chain.yaml>',
    'compute the curve unencrypted, when every input is at hand',
    'plain chain.yaml --json'
  )
    .option('--out <dir>', 'write curve.csv, result.json and report.html to this folder')
    .action(async (file: string, own: { out?: string }) => {
      const { plainCommand } = await import('./commands/curves.ts')
      await plainCommand(file, options(own))
    })
  command(
    'signature <design.yaml>',
    "print a design's survival signature as CSV",
    'signature design.yaml > signature.csv'
  ).action(async (file: string) => {
    const { signatureCommand } = await import('./commands/signature.ts')
    await signatureCommand(file, options())
  })
  command(
    'component <type>',
    "show how a type's data are read and fitted, and the curve of one component",
    'component P',
    'component P --chain chain.yaml --times 400,1150'
  )
    .option(
      '--chain <chain.yaml>',
      "take the entry from a chain file, not from the home's node.yaml"
    )
    .option(
      '--times <list>',
      "the times to show, in the component's unit, with commas between them"
    )
    .action(async (type: string, own: { chain?: string; times?: string }) => {
      const { componentCommand } = await import('./commands/component.ts')
      await componentCommand(type, options(own))
    })
  command(
    'init',
    "make this party's identity key and node.yaml",
    'init --name "Pads Ltd" --listen 4100'
  )
    .requiredOption('--name <name>', "this party's name")
    .option(
      '--listen <address>',
      'a port or a multiaddr at which to accept connections; may be repeated',
      repeatable
    )
    .action(async (own: { name: string; listen?: string[] }) => {
      const { initCommand } = await import('./commands/init.ts')
      await initCommand(options(own))
    })
  command('node', "run this party's daemon", 'node --home /var/lib/survseal').action(async () => {
    const { nodeCommand } = await import('./commands/node.ts')
    await nodeCommand(options())
  })
  command(
    'run <chain.yaml>',
    "compute the curve with the chain's manufacturers, as the designer",
    'run chain.yaml'
  )
    .option('--wait', 'wait for manufacturers that have yet to approve')
    .option('--out <dir>', 'write curve.csv, result.json and report.html to this folder')
    .option('--evidence <dir>', EVIDENCE)
    .action(async (file: string, own: { wait?: boolean; out?: string }) => {
      const { runCommand } = await import('./commands/curves.ts')
      await runCommand(file, options(own))
    })
  command(
    'check <chain.yaml>',
    'check the files, predict the cost, and ask each manufacturer whether it would accept',
    'check chain.yaml'
  ).action(async (file: string) => {
    const { checkCommand } = await import('./commands/check.ts')
    await checkCommand(file, options())
  })
  command(
    'audit <dir>',
    "check a run's evidence against the design that it is said to be of",
    'audit evidence --chain chain.yaml --receipt pads.json --result results/result.json'
  )
    .requiredOption('--chain <chain.yaml>', 'the chain file, with its design beside it', once)
    .option(
      '--receipt <file>',
      "check that it is the run of this manufacturer's receipt; may be repeated",
      repeatable
    )
    .option('--result <file>', 'check that this result.json is the true one', once)
    .action(async (folder: string, own: { chain: string }) => {
      const { auditCommand } = await import('./commands/audit.ts')
      await auditCommand(folder, options(own))
    })

  const trust = command(
    'trust',
    'add, list and remove the peers that may reach this node',
    'trust add 12D3Koo… --name carmaker --role designer',
    'trust list',
    'trust remove carmaker'
  )
  trust
    .command('list', { isDefault: true })
    .description('list the peers')
    .action(async () => {
      const { listPeersCommand } = await import('./commands/trust.ts')
      listPeersCommand(options())
    })
  trust
    .command('add <address>')
    .description('add a peer, from an address that its node prints or from its id')
    .requiredOption('--name <name>', 'what to call it')
    .addOption(
      new Option('--role <role>', 'what it may do')
        .choices(['designer', 'manufacturer'])
        .makeOptionMandatory()
    )
    .option(
      '--type <type>',
      'a type that this designer may use; may be repeated (default: all)',
      repeatable
    )
    .action(async (address: string, own: { name: string; role: 'designer' | 'manufacturer' }) => {
      const { addPeerCommand } = await import('./commands/trust.ts')
      addPeerCommand(address, options(own))
    })
  trust
    .command('remove <name>')
    .description('remove a peer, by its name, id or address')
    .action(async (name: string) => {
      const { removePeerCommand } = await import('./commands/trust.ts')
      removePeerCommand(name, options())
    })
  command(
    'status',
    "show the daemon's addresses, peers, runs and problems",
    'status',
    'status --check'
  )
    .option('--check', 'exit with 0 only if the daemon is up and could serve a run')
    .action(async (own: { check?: boolean }) => {
      const { statusCommand } = await import('./commands/status.ts')
      await statusCommand(options(own))
    })
  command('requests', "list designers' requests that wait for approval", 'requests --all')
    .option('--all', 'list the approved and rejected ones too')
    .action(async (own: { all?: boolean }) => {
      const { requestsCommand } = await import('./commands/requests.ts')
      requestsCommand(options(own))
    })
  command(
    'approve <request>',
    "approve a request's exact terms, for as many runs as the policy allows",
    'approve 3f9a01c2'
  ).action(async (id: string) => {
    const { decideCommand } = await import('./commands/requests.ts')
    decideCommand('approved', id, options())
  })
  command(
    'reject <request>',
    'reject a request, or withdraw its approval',
    'reject 3f9a01c2'
  ).action(async (id: string) => {
    const { decideCommand } = await import('./commands/requests.ts')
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
      const { receiptsCommand } = await import('./commands/receipts.ts')
      receiptsCommand(run, options(own))
    })
  command('log', "print this node's log of requests, decisions and outcomes", 'log').action(
    async () => {
      const { logCommand } = await import('./commands/log.ts')
      await logCommand(options())
    }
  )
  return program
}
