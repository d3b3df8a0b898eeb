/** Holds manufacturers' replies against the designer's chain. */
import { isDeepStrictEqual } from 'node:util'
import type { Chain, Manufacturer } from '../../config/chain.ts'
import { quote, someOf } from '../../config/formats/wording.ts'
import { nodeWarning } from '../../node/node-warning.ts'
import type { Diagnostic } from '../../reliability/diagnostic.ts'
import { InputError } from '../../reliability/input-error.ts'
import { readReply } from './document-files.ts'
import type { Reply } from './documents.ts'

export interface Answer {
  readonly file: string
  readonly reply: Reply
}

/** Gives each reply under its manufacturer's position in the chain. */
export async function readAnswers(
  files: readonly string[],
  chain: Chain,
  designer: string
): Promise<Map<number, Answer>> {
  const answers = new Map<number, Answer>()
  for (const file of files) {
    const reply = await readReply(file)
    const hop = hopOf({ file, reply }, chain, designer)
    const earlier = answers.get(hop)
    if (earlier !== undefined && earlier.reply.signature !== reply.signature)
      throw new InputError(
        `this and ${earlier.file} are different replies for ${quote(reply.invitation.manufacturer)}`,
        'Ask that manufacturer for the fingerprint of its reply, and give only that file.',
        { file }
      )
    answers.set(hop, { file, reply })
  }
  return answers
}

function hopOf({ file, reply }: Answer, chain: Chain, designer: string): number {
  const { invitation } = reply
  const name = quote(invitation.manufacturer)
  const inviteAgain = 'Run "survseal invite" again, and ask for a reply to the new invitation.'
  if (invitation.designer.id !== designer)
    throw new InputError(
      `this answers an invitation of another designer, ${quote(invitation.designer.name)} ` +
        `(${invitation.designer.id})`,
      'Name the home that wrote the invitation with --home, or ask for the reply to yours. ' +
        'After a new key, invite everyone again.',
      { file }
    )
  if (reply.id === designer)
    throw new InputError("this reply has the designer's own id", inviteAgain, { file })
  const names = chain.manufacturers.map(({ name }) => name)
  const hop = names.indexOf(invitation.manufacturer)
  if (hop === -1)
    throw new InputError(
      `this is the reply of ${name}, and ${chain.file} has only ${someOf(names, 10)}`,
      `Check the chain file. If you have renamed that manufacturer: ${inviteAgain}`,
      { file }
    )
  const agreed = invitation.terms.types.map(type => type.name)
  const unasked = chain.manufacturers[hop].types.filter(type => !agreed.includes(type))
  if (unasked.length === 0) return hop
  throw new InputError(
    `${name} was not invited for ${someOf(unasked)}, which it makes in ${chain.file}`,
    inviteAgain,
    { file }
  )
}

/** Warns where the chain now asks for something other than what the manufacturer agreed to. */
export function termsWarnings(
  { reply }: Answer,
  { name }: Manufacturer,
  chain: Chain
): Diagnostic[] {
  const { terms } = reply.invitation
  const keys = ['times', 'unit', 'precision', 'confidence'] as const
  // The terms of an average have its nodes among their times.
  const times = chain.average ? terms.times.filter(time => chain.times.includes(time)) : terms.times
  const changed = keys.filter(key => !isDeepStrictEqual({ ...terms, times }[key], chain[key]))
  const warnings = []
  if (changed.length > 0)
    warnings.push(
      nodeWarning(
        'changed-terms',
        `${quote(name)} was invited with other ${someOf(changed)} than the chain has now. ` +
          '"survseal check" says whether it would still accept.'
      )
    )
  if (chain.confidence !== undefined && reply.bounds === false)
    warnings.push(
      nodeWarning(
        'bound-declined',
        `${quote(name)} does not contribute to a confidence bound, and will refuse a run ` +
          'while the chain has "confidence".'
      )
    )
  return warnings
}
