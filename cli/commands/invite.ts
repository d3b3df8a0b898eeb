import { invite, type InviteOptions } from '../../library/enrol/invite.ts'
import { diagnosticText } from '../../reliability/diagnostic.ts'
import type { Options } from '../options.ts'
import { formatTable, print, printJson, tell, warn } from '../terminal.ts'

export async function inviteCommand(file: string, options: Options & InviteOptions): Promise<void> {
  const invited = await invite(file, options)
  invited.warnings.forEach(warn)
  if (options.json === true) {
    printJson({ ...invited, warnings: invited.warnings.map(diagnosticText) })
    return
  }
  const rows = invited.invitations.map(({ name, file, fingerprint }) => [name, file, fingerprint])
  print(formatTable([['manufacturer', 'invitation', 'fingerprint'], ...rows]))
  tell(
    invited.address === null
      ? '\nThis node listens nowhere, so every manufacturer must join with --listen.'
      : `\nA manufacturer that opens no port will connect to ${invited.address}.`
  )
  tell(
    'Send each its own file, with the .txt note beside it, and compare the fingerprint by telephone.'
  )
  tell('Then give the replies to "survseal accept".')
}
