/** The commands that compute a curve, or examine its inputs and its evidence. */
import type { ComponentFlags } from '../commands/component.ts'
import { Argument, Option } from 'commander'
import { type Declaring, once, repeatable } from './declaring.ts'

const EVIDENCE =
  'keep what an audit needs in this new folder, which will reveal how the design behaves, and the curve'

export function declareComputing({ command, options }: Declaring): void {
  command('example', 'copy a bundled example to start from', 'example cooling my-system')
    .addArgument(
      new Argument('<name>', 'which example').choices([
        'braking',
        'cooling',
        'firewater',
        'plant',
        'safety-function'
      ])
    )
    .argument('<dir>', 'a new or empty folder')
    .action(async (name: string, folder: string) => {
      const { exampleCommand } = await import('../commands/example.ts')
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
      const { simulateCommand } = await import('../commands/curves.ts')
      await simulateCommand(file, options(own))
    })
  command(
    'plain <chain.yaml>',
    'compute the curve unencrypted, when every input is at hand',
    'plain chain.yaml --json'
  )
    .option('--out <dir>', 'write curve.csv, result.json and report.html to this folder')
    .action(async (file: string, own: { out?: string }) => {
      const { plainCommand } = await import('../commands/curves.ts')
      await plainCommand(file, options(own))
    })
  command(
    'signature <design.yaml>',
    "print a design's survival signature as CSV",
    'signature design.yaml > signature.csv'
  ).action(async (file: string) => {
    const { signatureCommand } = await import('../commands/signature.ts')
    await signatureCommand(file, options())
  })
  command(
    'component <type>',
    "show how a type's data are read and fitted, and the curve of one component",
    'component P',
    'component P --declare',
    'component P --out plots',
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
    .option('--out <dir>', 'write component.html here: the data against the fit')
    .option('--declare', 'ask whether the sheet was read rightly, and write that into the entry')
    .option('--yes', 'with --declare: do not ask, and declare only what gave no warning')
    .action(async (type: string, own: ComponentFlags) => {
      const { componentCommand } = await import('../commands/component.ts')
      await componentCommand(type, options(own))
    })
  command(
    'run <chain.yaml>',
    "compute the curve with the chain's manufacturers, as the designer",
    'run chain.yaml',
    'run chain.yaml --queue --out results'
  )
    .option('--wait', 'wait for manufacturers that are offline, or have yet to approve')
    .addOption(
      new Option('--queue', 'hand the run to your node, which waits for up to 14 days').conflicts(
        'wait'
      )
    )
    .option('--out <dir>', 'write curve.csv, result.json and report.html to this folder')
    .option('--evidence <dir>', EVIDENCE)
    .action(async (file: string, own: { wait?: boolean; queue?: boolean; out?: string }) => {
      if (own.queue) return (await import('../commands/runs.ts')).queueCommand(file, options(own))
      const { runCommand } = await import('../commands/curves.ts')
      await runCommand(file, options(own))
    })
  command(
    'runs',
    'list the queued runs, and whom each is waiting for',
    'runs',
    'runs --cancel 3f9a01c2'
  )
    .option('--cancel <id>', 'cancel this run', once)
    .action(async (own: { cancel?: string }) => {
      const { runsCommand } = await import('../commands/runs.ts')
      await runsCommand(options(own))
    })
  command(
    'check <chain.yaml>',
    'check the files, predict the cost, and ask each manufacturer whether it would accept',
    'check chain.yaml'
  ).action(async (file: string) => {
    const { checkCommand } = await import('../commands/check.ts')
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
    .option(
      '--proof <dir>',
      "repeat a manufacturer's step from its proof; may be repeated",
      repeatable
    )
    .option('--result <file>', 'check that this result.json is the true one', once)
    .action(async (folder: string, own: { chain: string }) => {
      const { auditCommand } = await import('../commands/audit.ts')
      await auditCommand(folder, options(own))
    })
}
