/** The commands by which parties get an identity and come to know each other. */
import { Option } from 'commander'
import { type Declaring, once, repeatable } from './declaring.ts'

const ADDRESS =
  'where others reach this node, behind NAT or a reverse proxy: ' +
  'a host, host:port, wss://host or a multiaddr'
const ONE_FILE =
  'only one file is given, and "accept" takes the chain file and then the replies\n' +
  'hint: Write it like "survseal accept chain.yaml pads-reply.json".'

export function declareEnrolling({ command, options }: Declaring): void {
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
      const { initCommand } = await import('../commands/init.ts')
      await initCommand(options(own))
    })
  command(
    'invite <chain.yaml>',
    'write an invitation for each manufacturer, as the designer',
    'invite chain.yaml --out invitations',
    'invite chain.yaml --out invitations --address wss://survseal.carmaker.example'
  )
    .requiredOption(
      '--out <dir>',
      'write NAME.json, and a note about it, for each manufacturer to this folder',
      once
    )
    .option('--address <address>', ADDRESS)
    .action(async (file: string, own: { out: string }) => {
      const { inviteCommand } = await import('../commands/invite.ts')
      await inviteCommand(file, options(own))
    })
  command(
    'join <invitation>',
    "see a designer's terms, set up this manufacturer's home for them, and write the reply",
    'join pads.json --data P=tests.csv --unit hours --reply pads-reply.json',
    'join pads.json --type P=K-7 --listen 4100 --address pads.example --reply pads-reply.json'
  )
    .requiredOption('--reply <file>', 'write the reply to this file', once)
    .option(
      '--data <type=file>',
      "a type's life test, unless node.yaml has the type; may be repeated",
      repeatable
    )
    .option(
      '--unit <unit>',
      'the unit of the data, unless the file states it; or TYPE=UNIT for each type',
      repeatable
    )
    .option(
      '--method <method>',
      'fit a weibull, exponential, lognormal or gamma; or TYPE=METHOD for each type (default: nonparametric)',
      repeatable
    )
    .option(
      '--type <theirs=own>',
      "your own name for a designer's type; may be repeated",
      repeatable
    )
    .option('--name <name>', "the name of a new home's party (default: as in the invitation)")
    .option(
      '--listen <address>',
      "a port or a multiaddr at which to be reached, in place of the designer's relay",
      once
    )
    .option('--address <address>', ADDRESS)
    .addOption(
      new Option('--relay', "use the designer's relay even though this node listens").conflicts([
        'listen',
        'address'
      ])
    )
    .option('--proxy <url>', 'the HTTP proxy for outgoing links')
    .option('--no-bounds', 'do not contribute to a confidence bound that the invitation asks for')
    .option('-y, --yes', 'agree without being asked, to a bound too')
    .action(async (file: string, own: { reply: string; bounds: boolean }) => {
      const { joinCommand } = await import('../commands/join.ts')
      await joinCommand(file, options(own))
    })
  command(
    'accept <chain.yaml> <reply...>',
    "put manufacturers' replies in the chain file, and set up the relay if they need it",
    'accept chain.yaml pads-reply.json masters-reply.json'
  )
    .configureOutput({
      // One file alone may be the reply, and then it is not the reply that is missing.
      outputError: (text, write) =>
        write(text.replace(/missing required argument 'reply'/, ONE_FILE))
    })
    .action(async (file: string, replies: string[]) => {
      const { acceptCommand } = await import('../commands/accept.ts')
      await acceptCommand(file, replies, options())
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
      const { listPeersCommand } = await import('../commands/trust.ts')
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
      const { addPeerCommand } = await import('../commands/trust.ts')
      addPeerCommand(address, options(own))
    })
  trust
    .command('remove <name>')
    .description('remove a peer, by its name, id or address, and stop using it as a relay')
    .action(async (name: string) => {
      const { removePeerCommand } = await import('../commands/trust.ts')
      removePeerCommand(name, options())
    })
}
