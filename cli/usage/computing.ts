/** The commands that compute a curve, or examine its inputs and its evidence. */
import { Argument } from 'commander'
import { type Declaring, once, repeatable } from './declaring.ts'

const EVIDENCE =
  "keep what an audit needs in this new folder, which will reveal the design's signature and the curve"

export function declareComputing({ command, options }: Declaring): void {
  command('example', 'copy a bundled example to start from', 'example cooling my-system')
    .addArgument(
      new Argument('<name>', 'which example').choices(['braking', 'cooling', 'firewater'])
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
      const { componentCommand } = await import('../commands/component.ts')
      await componentCommand(type, options(own))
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
      const { runCommand } = await import('../commands/curves.ts')
      await runCommand(file, options(own))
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
    .option('--result <file>', 'check that this result.json is the true one', once)
    .action(async (folder: string, own: { chain: string }) => {
      const { auditCommand } = await import('../commands/audit.ts')
      await auditCommand(folder, options(own))
    })
}
