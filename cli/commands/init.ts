import { initHome } from '../../library/init.ts'
import type { Options } from '../options.ts'
import { print, printJson, tell } from '../terminal.ts'

export async function initCommand(
  options: Options & { name: string; listen?: string[] }
): Promise<void> {
  const { home, id, newKey, newConfig } = await initHome(options.home, options.name, options.listen)
  tell(
    newKey
      ? `Made the key ${home.keyFile}. Keep it secret, and back it up.`
      : `Kept the key that was in ${home.keyFile}.`
  )
  tell(
    newConfig
      ? `Wrote ${home.configFile}.`
      : `Kept ${home.configFile} as it was. Edit it to change the name or the addresses.`
  )
  if (options.json === true) printJson({ id })
  else print(`This node's id, which its peers list: ${id}`)
}
