/** The manufacturers' proofs, one by one, and what they come to together. */
import type { Chain } from '../../config/chain.ts'
import { listText } from '../../views/number-text.ts'
import type { Evidence } from './evidence.ts'
import { FalseStep } from './failure.ts'
import { type OpenedProof, openProof } from './proof-folder.ts'
import { checkStep, type Replay } from './proof.ts'
import type { Tally } from './tally.ts'

/** Gives the names of those whose own proofs show that their steps were false. */
export async function checkProofs(
  tally: Tally,
  { evidence, chain }: { readonly evidence: Evidence; readonly chain: Chain },
  folders: readonly string[],
  replayOf: (opened: OpenedProof) => Replay
): Promise<string[]> {
  const accused = new Set<string>()
  const proved = new Set<number>()
  const signers = new Set<string | null>()
  for (const folder of new Set(folders))
    await tally.check(undefined, async () => {
      const opened = await openProof(folder, evidence, chain)
      await checkStep(opened, replayOf(opened)).catch((error: unknown) => {
        if (error instanceof FalseStep) accused.add(opened.name)
        throw error
      })
      proved.add(opened.hop)
      signers.add(opened.proof.signer)
      tally.checked.push(`${opened.name} did exactly its stated step, with the data in ${folder}`)
    })
  if (signers.size > 1)
    tally.failures.push(
      'the proofs name different keys as having signed the results, so some manufacturer passed back a false one. Nothing shows which'
    )
  const names = chain.manufacturers.map(({ name }) => name)
  const others = names.filter((_, hop) => !proved.has(hop))
  if (others.length > 0)
    tally.unchecked.push(
      `that ${listText(others)} contributed what was stated, and so that the curve is right: that takes a proof from each, with --proof`
    )
  else if (tally.failures.length === 0)
    tally.checked.push('the curve follows from these data and this design')
  return [...accused]
}
