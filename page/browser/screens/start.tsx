import type { VNode } from 'preact'
import { Button, DropZone } from '../controls.tsx'
import { go, linkTo } from '../hooks.ts'
import { Card, Notice, Screen } from '../layout.tsx'
import { plural } from '../../../config/formats/wording.ts'
import { WaitingDesigners } from './requests.tsx'
import type { ScreenProps } from './screen.tsx'

export function Start({ pulse, onInvitation }: ScreenProps): VNode {
  const waiting = pulse.status?.waiting ?? 0
  const message = `${plural(waiting, 'request')} for a run ${waiting === 1 ? 'waits' : 'wait'} for your decision.`
  return (
    <Screen
      title="How long will the system last?"
      lead="A system's designer and its manufacturers work that out together. The designer does not show its design, and the manufacturers do not show their test data."
    >
      <Notice of={pulse.failure} />
      {waiting > 0 && (
        <Notice of={{ severity: 'note', message }}>
          <a href={linkTo('requests')}>See the requests</a>
        </Notice>
      )}
      <WaitingDesigners pulse={pulse} />
      <div class="columns">
        <Card title="I supply parts">
          <p>
            A customer has sent you an invitation. To answer, you need a spreadsheet of lifetimes or
            a data sheet's failure rate.
          </p>
          <DropZone
            label="Drop the invitation here, or choose it"
            help="A file that ends in .json"
            onFiles={([file]) => {
              onInvitation(file)
              go('invitation')
            }}
          />
        </Card>
        <Card title="I design the system">
          <p>
            Open your block diagram or fault tree, invite its manufacturers, and get the system's
            survival curve. An example runs on this computer alone, in seconds.
          </p>
          <div class="row">
            {pulse.study && (
              <Button isMain onClick={() => go('design')}>
                Go to the open study
              </Button>
            )}
            <Button isMain={!pulse.study} onClick={() => go('studies')}>
              Open a study or an example
            </Button>
          </div>
        </Card>
      </div>
      <Card title="How it works">
        <ol class="story">
          <li>
            <b>The designer encrypts.</b> Its design becomes a table of numbers that nobody else can
            read.
          </li>
          <li>
            <b>Each manufacturer adds its part.</b> The table goes from computer to computer. Each
            multiplies in its own chances of survival, without opening it.
          </li>
          <li>
            <b>The designer decrypts.</b> What comes back is the curve of the whole system. No
            server is involved, so all must be online together for those minutes.
          </li>
        </ol>
      </Card>
    </Screen>
  )
}
