/** The last step of joining: what would be offered and changed, and the owner's word. */
import type { ComponentChildren, VNode } from 'preact'
import { useState } from 'preact/hooks'
import { percentText } from '../../../views/number-text.ts'
import type { Offer } from '../../calls/joining.ts'
import { ask, type Output } from '../api.ts'
import { Button, Checkbox, TextField } from '../controls.tsx'
import { useAction, useAnswer } from '../hooks.ts'
import { Busy, capitalised, Card, List, Notice, Notices, Progress, Table } from '../layout.tsx'
import { PROXY_HELP } from '../screens/connection.tsx'
import { ApprovalField } from '../screens/requests.tsx'

export type Invitation = Output<'readInvitation'> & { readonly upload: string }
type Route = Pick<Offer, 'proxy' | 'listen' | 'address'>

interface Props {
  readonly invitation: Invitation
  readonly offered: Offer['types']
  readonly onJoined: (reply: string) => void
  readonly back: ComponentChildren
}

function RouteCard({
  offer,
  relay,
  isRelayed,
  onRoute
}: {
  offer: Offer
  relay?: string
  isRelayed: boolean
  onRoute: (route: Route) => void
}): VNode {
  const [trial, setTrial] = useState<Output<'tryRoute'>>()
  const trying = useAction()
  const field = (key: keyof Route): { value: string; onChange: (value: string) => void } => ({
    value: offer[key] ?? '',
    onChange: value => onRoute({ [key]: value || undefined })
  })
  return (
    <Card title="The connection">
      <p>
        {isRelayed
          ? `This computer will connect out to the designer, at ${relay}. Nothing has to be opened in your firewall.`
          : 'The others will connect to this computer, so your IT staff must open a port for them.'}
      </p>
      <details open={relay === undefined}>
        <summary>Company proxy, or a port of your own</summary>
        <div class="row fields">
          <TextField label="Company proxy" help={PROXY_HELP} {...field('proxy')} />
          <TextField
            label="Port to listen on"
            help="Only if the others are to connect to you, such as 4100"
            {...field('listen')}
          />
          <TextField
            label="Public address"
            help="With a port: this computer's name, as the others know it"
            {...field('address')}
          />
        </div>
      </details>
      {isRelayed && (
        <Button onClick={() => trying.start(async () => setTrial(await ask('tryRoute', offer)))}>
          Test the connection
        </Button>
      )}
      <Progress of={trying}>Connecting…</Progress>
      {!trying.isBusy && trial?.works && (
        <Notice of={{ severity: 'note', message: 'It works: the designer answers there.' }} />
      )}
      {!trying.isBusy && <Notices of={trial?.warnings} />}
    </Card>
  )
}

function Offered({ review }: { review: Output<'reviewOffer'> }): VNode {
  return (
    <Card title="What you offer">
      <Table headings={['Type', 'Units', 'Method', 'Your data cover']}>
        {review.types.map(({ name, own, totals, method, reach }) => (
          <tr>
            <td>
              {name}
              {own !== name && `, which you call ${own}`}
            </td>
            <td>{totals ? `${totals.tested} tested, ${totals.failed} failed` : 'No test'}</td>
            <td>{method === 'nonparametric' ? 'No distribution' : capitalised(method)}</td>
            <td>{capitalised(reach)}</td>
          </tr>
        ))}
      </Table>
      <Notices
        of={[
          ...review.warnings,
          ...review.notes.map(message => ({ severity: 'note' as const, message }))
        ]}
      />
    </Card>
  )
}

export function Agreement({ invitation, offered, onJoined, back }: Props): VNode {
  const { designer, fingerprint, confidence, relay } = invitation
  const settings = useAnswer('settings', {})
  const [chosenApproval, setApproval] = useState<Offer['approval']>()
  const [route, setRoute] = useState<Route>({})
  const [chosenBounds, setBounds] = useState<boolean>()
  const [confirmed, setConfirmed] = useState<string[]>([])
  const [isCompared, setCompared] = useState(false)
  const approval = chosenApproval ?? settings.value?.approval ?? 'manual'
  const offer = { invitation: invitation.upload, types: offered, approval, ...route }
  const reviewed = useAnswer('reviewOffer', settings.isBusy ? undefined : offer)
  const review = reviewed.failure ? undefined : reviewed.value
  const bounds =
    confidence === undefined ? undefined : (chosenBounds ?? review?.hasAgreedToBounds ?? false)
  const joining = useAction()
  const join = async (): Promise<void> => {
    const configHash = review?.configHash ?? ''
    onJoined((await ask('join', { ...offer, configHash, bounds, confirmed })).reply)
  }
  return (
    <>
      <Notice of={reviewed.failure} />
      {review ? (
        <Offered review={review} />
      ) : (
        !reviewed.failure && <Busy>Holding your data against the terms…</Busy>
      )}
      <RouteCard
        {...{ offer, relay }}
        isRelayed={review?.isRelayed ?? relay !== undefined}
        onRoute={change => setRoute({ ...route, ...change })}
      />
      <Card title="Your decisions">
        <ApprovalField value={approval} onChange={setApproval} />
        {confidence !== undefined && (
          <Checkbox
            label={`Also contribute to a ${percentText(confidence)} lower bound`}
            help="That shows a little more of your data, as the last step said. Without it, the designer must run with no bound."
            value={bounds === true}
            onChange={setBounds}
          />
        )}
        {review?.doubtful.map(type => (
          <Checkbox
            label={`I have read the warnings about ${type}, and its sheet is read rightly`}
            help="Otherwise they stand, and the designer is told that there are some, though not what they say."
            value={confirmed.includes(type)}
            onChange={isOn =>
              setConfirmed(isOn ? [...confirmed, type] : confirmed.filter(other => other !== type))
            }
          />
        ))}
        <Checkbox
          label={`${designer} has confirmed the fingerprint ${fingerprint}`}
          value={isCompared}
          onChange={setCompared}
        />
        <p class="help">
          You take the designer's word for who the other manufacturers are. You can stop at any
          time, under Connection.
        </p>
        {review && (
          <details>
            <summary>For IT staff: what this adds to node.yaml</summary>
            <List items={review.changes} />
          </details>
        )}
      </Card>
      <div class="actions">
        <Progress of={joining}>Writing the reply, and starting your node…</Progress>
        <div class="row">
          {back}
          <Button
            isMain
            disabled={!review || reviewed.isBusy || !isCompared}
            onClick={() => joining.start(join)}
          >
            Agree, and write the reply
          </Button>
          {!isCompared && <span class="help">First tick that the fingerprint is confirmed.</span>}
        </div>
      </div>
    </>
  )
}
