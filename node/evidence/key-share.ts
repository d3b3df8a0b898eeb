/** A manufacturer's signature on its share of the joint key. It holds for one run, plan and id. */
import type { PrivateKey } from '@libp2p/interface'
import type { LayersPlan } from '../../protocol/layers/plan.ts'
import { sha256Of } from './proof.ts'
import { isSignedBy, sign } from './signing.ts'

interface Offered {
  readonly run: string
  readonly plan: LayersPlan
  /** Of its owner, among the plan's manufacturers. */
  readonly place: number
  readonly share: Uint8Array
}

const contentOf = ({ run, plan, place, share }: Offered): object => ({
  run,
  plan,
  manufacturer: plan.manufacturers[place],
  share: sha256Of(share)
})

export const signKeyShare = async (identity: PrivateKey, offered: Offered): Promise<string> =>
  sign(identity, 'key share', contentOf(offered))

export const isKeyShareSigned = async (offered: Offered, signature: string): Promise<boolean> =>
  isSignedBy(offered.plan.manufacturers[offered.place], 'key share', contentOf(offered), signature)
