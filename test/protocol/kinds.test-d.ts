/** `npm run typecheck` checks this file, and fails if the compiler accepts one of the mistakes. */
import { signerOf } from '../../protocol/challenge.ts'
import type { Designer } from '../../protocol/designer.ts'
import type {
  Challenge,
  DesignerPublicKey,
  Share,
  SigningKey,
  WireCiphertext
} from '../../protocol/kinds.ts'
import type { Lock } from '../../protocol/lock.ts'
import type { Manufacturer } from '../../protocol/manufacturer.ts'
import type { Position } from '../../protocol/planning/plan.ts'
import type { Remote } from '../../node/threads/workers.ts'

declare const designer: Designer
declare const manufacturer: Manufacturer
declare const inThread: Remote<Manufacturer>
declare const lock: Lock
declare const position: Position
declare const result: WireCiphertext
declare const challenge: Challenge
declare const share: Share
declare const signingKey: SigningKey
declare const publicKey: DesignerPublicKey

// @ts-expect-error A challenge is not a share.
designer.decrypt(position, result, [challenge])
// @ts-expect-error A share is not a result.
designer.decrypt(position, share)
// @ts-expect-error A whole result is not a challenge.
manufacturer.unlock(signerOf(signingKey), result)
// @ts-expect-error Not every string is a signer.
manufacturer.unlock('a peer id', challenge)
// @ts-expect-error Only a travelling key takes a lock.
lock.lockPublicKey(publicKey)
// @ts-expect-error Bare bytes are not a key, in another thread either.
await inThread.call('takePublicKey', new Uint8Array())
