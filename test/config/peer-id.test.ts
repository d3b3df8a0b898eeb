import { generateKeyPair } from '@libp2p/crypto/keys'
import { peerIdFromPrivateKey } from '@libp2p/peer-id'
import { expect, test } from 'vitest'
import { parseId } from '../../config/peer-id.ts'

test.each(['Ed25519', 'secp256k1', 'RSA'])('an id of %s is read as libp2p reads it', async kind => {
  const id = peerIdFromPrivateKey(await generateKeyPair(kind))
  const text = id.toString()
  expect([text, id.toCID().toString()].map(parseId)).toEqual([text, text])
  for (const damaged of [text.slice(0, -1), `${text}a`, `${text.slice(0, -1)}0`, ''])
    expect(parseId(damaged)).toBeUndefined()
})
