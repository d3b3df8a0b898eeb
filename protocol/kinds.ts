/**
 * A type for each kind of key and of data in a run, so that the compiler refuses one where another
 * is meant. They exist only at compile time. A value is cast to its kind where it is made, or where
 * it is read from a peer or from evidence at the length that the plan fixes. A kind says what the
 * bytes are for, and not that their sender was honest.
 */
import type { KeyObject } from 'node:crypto'
import type { SecretRows } from './seal/seal-format.ts'

declare const kind: unique symbol
type Kind<Name extends string, Value = Uint8Array> = Value & { readonly [kind]: Name }

/** From which all of one party's randomness in one run comes. It is as secret as any key. */
export type Seed = Kind<'seed'>

/** The secret key under which the designer encrypts the table. */
export type DesignerKey = Kind<'designer key', SecretRows>
/** The secret key that a manufacturer adds to the table in step 10. */
export type LockKey = Kind<'lock key', SecretRows>
export type SecretKey = DesignerKey | LockKey

/** The public key of a run without locks, which the designer sends to every manufacturer. */
export type DesignerPublicKey = Kind<'designer public key'>
/** The public key of a locked run, to which each manufacturer adds its lock and passes it on. */
export type TravellingKey = Kind<'travelling key'>
/** The public key that a manufacturer receives. The plan says which of the two it is. */
export type RunPublicKey = DesignerPublicKey | TravellingKey

/** The private key with which the last manufacturer signs the results of one run. */
export type SigningKey = Kind<'signing key', KeyObject>
/** The public half of a `SigningKey`, in hexadecimal. */
export type Signer = Kind<'signer', string>

/** One ciphertext of the table or, after the last manufacturer, of the result. */
export type WireCiphertext = Kind<'ciphertext'>
/** A result's c1 with the last manufacturer's signature: a request for a share. */
export type Challenge = Kind<'challenge'>
/** In layers: one manufacturer's b and X25519 key, and all of them in the chain's order. */
export type KeyShare = Kind<'key share'>
export type KeyShares = Kind<'key shares'>
/** In layers: one manufacturer's term of the relinearisation key. */
export type RelinearisationShare = Kind<'relinearisation share'>
/** In layers: the encrypted chance that so many of a type's parts work. */
export type EncryptedWeight = Kind<'encrypted weight'>
/** In layers: the c1 of each of a round's outputs, and a manufacturer's answer to them. */
export type RoundChallenge = Kind<'round challenge'>
export type RoundAnswer = Kind<'round answer'>

/** One key holder's part of the decryption of one result. */
export type Share = Kind<'share'>
