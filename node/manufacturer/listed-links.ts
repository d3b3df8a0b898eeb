/**
 * Whether every link of the chain is between nodes that list each other. One answer travels with
 * the table and one against it. A listed neighbour is trusted to pass on the truth, so both are true
 * only if no node in the chain is the designer's own.
 */
import { links } from '../../protocol/wire/messages.ts'
import type { Link } from '../network/link.ts'
import { TABLE_PROTOCOLS } from '../network/protocols.ts'

export class UnlistedLink extends Error {
  constructor() {
    super(
      'some link of the chain is not between nodes that list each other, or has an older survseal, ' +
        "so the designer could be running one of the chain's nodes itself"
    )
  }
}

const canTell = (link: Link): boolean => link.protocol === TABLE_PROTOCOLS[3]

/** A link is undefined at an end of the chain. `listsBoth` is of this node's own neighbours. */
export async function areAllLinksListed(
  previous: Link | undefined,
  next: Link | undefined,
  listsBoth: boolean
): Promise<boolean> {
  const passOn = async (from: Link | undefined, to: Link | undefined): Promise<boolean> => {
    const soFar = from === undefined || (canTell(from) && (await from.receive(links)).listed)
    const listed = soFar && listsBoth
    if (to !== undefined && canTell(to)) to.send({ kind: 'links', listed })
    return listed
  }
  const [forward, backward] = await Promise.all([passOn(previous, next), passOn(next, previous)])
  return forward && backward
}
