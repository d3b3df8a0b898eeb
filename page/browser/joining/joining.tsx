/** A manufacturer's way from an invitation to its reply. */
import type { VNode } from 'preact'
import { useEffect, useState } from 'preact/hooks'
import { ask, type Output, save, upload } from '../api.ts'
import { Button, DropZone, SelectField } from '../controls.tsx'
import { linkTo, useAction, useAnswer } from '../hooks.ts'
import { Card, List, Notice, Progress, Screen, Table } from '../layout.tsx'
import type { ScreenProps } from '../screens/screen.tsx'
import { type Draft, SheetEditor, type Soundness } from '../sheet/editor.tsx'
import { Agreement, type Invitation } from './agreement.tsx'

type Entries = Output<'entries'>

function Terms({ invitation }: { invitation: Invitation }): VNode {
  const { designer, manufacturer, fingerprint, asked, secret, shown } = invitation
  return (
    <>
      <Card title={`${designer} invites ${manufacturer}`}>
        <List items={asked} />
      </Card>
      <div class="columns">
        <Card title="What stays secret">
          <List items={secret} />
        </Card>
        <Card title="What does not">
          <List items={shown} />
        </Card>
      </div>
      <Card title="Check who sent it">
        <p>
          Anyone can write an invitation. Telephone {designer}, and have it read out the
          invitation's fingerprint. It must be this:
        </p>
        <p class="fingerprint">{fingerprint}</p>
      </Card>
    </>
  )
}

/** New data get a name that no other component has, so that no other designer's data change. */
function blankDraft(name: string, entries: Entries): Draft {
  let type = name
  for (let number = 2; entries.some(entry => entry.type === type); number++)
    type = `${name}-${number}`
  return { type, source: 'data', keys: {} }
}

function Steps({
  invitation,
  entries,
  onJoined
}: {
  invitation: Invitation
  entries: Entries
  onJoined: (reply: string) => void
}): VNode {
  const { types, unit } = invitation
  const [step, setStep] = useState(0)
  const [drafts, setDrafts] = useState(() => types.map(name => blankDraft(name, entries)))
  const [kept, setKept] = useState(() =>
    types.map(name => (entries.some(({ type }) => type === name) ? name : ''))
  )
  const [soundness, setSoundness] = useState<Soundness>('unusable')
  const titles = ['The terms', ...types.map(name => `Your data for ${name}`), 'Agree']
  const at = step - 1
  const isOnData = at in types
  const isOnAgreement = step === titles.length - 1
  const offered = types.map((name, at) =>
    kept[at] === '' ? { name, own: drafts[at].type, draft: drafts[at] } : { name, own: kept[at] }
  )
  const isHalfway = step > 0
  useEffect(() => {
    const warn = (event: Event): void => event.preventDefault()
    if (isHalfway) addEventListener('beforeunload', warn)
    return () => removeEventListener('beforeunload', warn)
  }, [isHalfway])
  const back = step > 0 && <Button onClick={() => setStep(step - 1)}>Back</Button>
  return (
    <Screen title={titles[step]}>
      <ol class="steps">
        {titles.map((title, index) => (
          <li aria-current={index === step ? 'step' : undefined}>{title}</li>
        ))}
      </ol>
      {step === 0 && <Terms invitation={invitation} />}
      {isOnData && entries.length > 0 && (
        <SelectField
          label="Offer"
          help="What you offer already is under Data."
          value={kept[at]}
          choices={[
            ['', 'New data'],
            ...entries.map(({ type }) => [type, `What I have for ${type}`] as const)
          ]}
          onChange={type => setKept(kept.with(at, type))}
        />
      )}
      {isOnData && kept[at] === '' && (
        <SheetEditor
          key={at}
          draft={drafts[at]}
          wantsUnit={unit !== undefined}
          onChange={draft => setDrafts(drafts.with(at, draft))}
          onSoundness={setSoundness}
        />
      )}
      {isOnAgreement ? (
        <Agreement {...{ invitation, offered, onJoined, back }} />
      ) : (
        <div class="actions row">
          {back}
          <Button
            isMain
            disabled={isOnData && kept[at] === '' && soundness === 'unusable'}
            onClick={() => setStep(step + 1)}
          >
            Next
          </Button>
          <span class="help">Nothing is sent or agreed until the last step.</span>
        </div>
      )}
    </Screen>
  )
}

function Replies({ latest }: { latest?: string }): VNode {
  const { value: replies = [] } = useAnswer('replies', {}, { when: latest })
  const saving = useAction()
  const saveReply = (name: string) => () =>
    saving.start(async () => save(await ask('reply', { name })))
  const reply = replies.find(({ name }) => name === latest)
  const earlier = replies.filter(other => other !== reply)
  return (
    <>
      <Notice of={saving.failure} />
      {reply && (
        <Card title="Your reply is ready">
          <ol>
            <li>Save it, and e-mail it to {reply.designer}. It holds none of your data.</li>
            <li>
              Read out its fingerprint by telephone:{' '}
              <span class="fingerprint">{reply.fingerprint}</span>
            </li>
            <li>
              Leave survseal running, or let it{' '}
              <a href={linkTo('connection')}>start when you log in</a>. Anything to approve appears
              under <a href={linkTo('requests')}>Requests</a>.
            </li>
          </ol>
          <p class="help">
            Until {reply.designer} has accepted your reply, it turns your node away, and Connection
            says so.
          </p>
          <Button isMain onClick={saveReply(reply.name)}>
            Save the reply
          </Button>
        </Card>
      )}
      {earlier.length > 0 && (
        <Card title="Earlier replies">
          <Table headings={['To', 'Fingerprint', 'File']}>
            {earlier.map(({ name, designer, fingerprint }) => (
              <tr>
                <td class="wide">{designer}</td>
                <td class="whole">
                  <code>{fingerprint}</code>
                </td>
                <td>
                  <Button label={`Save ${name}`} onClick={saveReply(name)}>
                    Save
                  </Button>
                </td>
              </tr>
            ))}
          </Table>
        </Card>
      )}
    </>
  )
}

export function Joining({ file, onInvitation, refresh }: ScreenProps & { file?: File }): VNode {
  const [opened, setOpened] = useState<{ invitation: Invitation; entries: Entries }>()
  const [latest, setLatest] = useState<string>()
  const reading = useAction()
  const open = async (given: File): Promise<void> => {
    const id = await upload(given, 'document')
    const invitation = { ...(await ask('readInvitation', { upload: id })), upload: id }
    setOpened({ invitation, entries: await ask('entries', {}) })
  }
  useEffect(() => {
    setOpened(undefined)
    if (file === undefined) return
    setLatest(undefined)
    reading.start(async () => open(file))
  }, [file])
  const onJoined = (reply: string): void => {
    setLatest(reply)
    onInvitation(undefined)
    refresh()
  }
  if (opened !== undefined)
    return (
      <>
        <div class="corner">
          <Button onClick={() => onInvitation(undefined)}>Put this invitation aside</Button>
        </div>
        <Steps {...opened} onJoined={onJoined} />
      </>
    )
  return (
    <Screen
      title={latest ? 'You have joined' : 'Invitation'}
      lead={
        !latest &&
        'A designer who wants your part in a study sends you an invitation. You see all that it asks before you agree.'
      }
    >
      {!latest && (
        <Card>
          <DropZone
            label="Drop the invitation here, or choose it"
            help="A file that ends in .json"
            onFiles={([chosen]) => onInvitation(chosen)}
          />
        </Card>
      )}
      <Progress of={reading}>Reading the invitation…</Progress>
      <Replies latest={latest} />
      {latest && <Button onClick={() => setLatest(undefined)}>Answer another invitation</Button>}
    </Screen>
  )
}
