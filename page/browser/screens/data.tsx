import type { VNode } from 'preact'
import { useState } from 'preact/hooks'
import { ask, type Output } from '../api.ts'
import { Button, Checkbox, SelectField } from '../controls.tsx'
import { go, useAction, useAnswer } from '../hooks.ts'
import { Loaded, Notice, Progress, Screen } from '../layout.tsx'
import { type Draft, type Soundness, SheetEditor } from '../sheet/editor.tsx'
import { NotJoined, type ScreenProps } from './screen.tsx'

function Entry({ kept, onSaved }: { kept: Output<'entries'>[number]; onSaved: () => void }): VNode {
  const [draft, setDraft] = useState<Draft>(kept)
  const [soundness, setSoundness] = useState<Soundness>('unusable')
  const [hasConfirmed, setConfirmed] = useState(false)
  const saving = useAction()
  const change = (next: Draft): void => {
    setDraft(next)
    setConfirmed(false)
  }
  const isChanged = draft !== kept || hasConfirmed
  const keep = async (): Promise<void> => {
    await ask('replaceEntry', { draft, hasConfirmed })
    onSaved()
  }
  return (
    <>
      <SheetEditor draft={draft} onChange={change} onSoundness={setSoundness} />
      <div class="actions">
        <Progress of={saving}>Saving…</Progress>
        {soundness === 'doubtful' && (
          <Checkbox
            label="I have read the warnings, and the sheet is read rightly"
            value={hasConfirmed}
            onChange={setConfirmed}
          />
        )}
        <div class="row">
          <Button
            isMain
            disabled={!isChanged || soundness === 'unusable'}
            onClick={() => saving.start(keep)}
          >
            Use this in future runs
          </Button>
          <Button disabled={!isChanged} onClick={() => change(kept)}>
            Undo my changes
          </Button>
          <span class="help">
            {isChanged
              ? 'Not saved yet. An earlier sheet is never deleted.'
              : 'This is what runs use now.'}
          </span>
        </div>
      </div>
    </>
  )
}

export function Data({ of, refresh }: ScreenProps): VNode {
  const entries = useAnswer('entries', {})
  const [saved, setSaved] = useState<string>()
  return (
    <Screen
      title="Data"
      lead="What you offer for each type of part. Only you can see this. To replace it, drop in a newer sheet."
    >
      <Loaded of={entries}>
        {all => {
          const kept = all.find(({ type }) => type === of) ?? all.at(0)
          if (kept === undefined) return <NotJoined />
          const onSaved = (): void => {
            setSaved(kept.type)
            entries.reload()
            refresh()
            scrollTo(0, 0)
          }
          return (
            <>
              {saved === kept.type && (
                <Notice of={{ severity: 'note', message: 'Saved. Runs use it from now on.' }} />
              )}
              <SelectField
                label="Type of part"
                value={kept.type}
                choices={all.map(({ type }) => [type, type])}
                onChange={type => go('data', type)}
              />
              {!entries.isBusy && <Entry key={kept.type} {...{ kept, onSaved }} />}
            </>
          )
        }}
      </Loaded>
    </Screen>
  )
}
