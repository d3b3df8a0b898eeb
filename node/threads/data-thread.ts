/**
 * Reads a daemon's test data and computes from it, either of which can take seconds that the
 * heartbeats cannot spare.
 */
import type { ComponentEntry } from '../../config/components/component-entry.ts'
import { type Component, loadComponent } from '../../config/components/component.ts'
import type { Columns } from '../../reliability/bound.ts'
import { type Offer, offerOf } from '../manufacturer/offer.ts'
import { answerRequests } from './thread.ts'

export type DataRequest = { readonly offer: number } & (
  | { readonly load: ComponentEntry }
  | { readonly count: number; readonly columns: Columns; readonly isForProof?: boolean }
  | { readonly forget: true }
)
export type Loaded = Pick<Component, 'method' | 'smoothing' | 'unit' | 'timeless' | 'warnings'>

const offers = new Map<number, Offer>()

answerRequests(async (request: DataRequest) => {
  if ('forget' in request) return offers.delete(request.offer)
  if ('load' in request) {
    const component = await loadComponent(request.load)
    offers.set(request.offer, offerOf(component))
    const { method, smoothing, unit, timeless, warnings } = component
    return { method, smoothing, unit, timeless, warnings } satisfies Loaded
  }
  const offer = offers.get(request.offer)
  if (offer === undefined) throw new Error('the data were replaced just now')
  return offer.contribute(request.count, request.columns, request.isForProof)
})
