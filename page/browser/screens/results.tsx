import type { VNode } from 'preact'
import { ask, save } from '../api.ts'
import { Button, SelectField } from '../controls.tsx'
import { go, linkTo, useAction, useAnswer } from '../hooks.ts'
import { dateText, Empty, Loaded, Notice, Screen } from '../layout.tsx'
import { type ScreenProps, WithStudy } from './screen.tsx'

const FILES = [
  ['report.html', 'Save the report'],
  ['curve.csv', 'Save the curve (CSV)'],
  ['result.json', 'Save as JSON']
] as const

function fitToReport(frame: HTMLIFrameElement): void {
  const report = frame.contentDocument?.documentElement
  if (report === undefined) return
  new ResizeObserver(() => (frame.style.height = `${report.offsetHeight + 2}px`)).observe(report)
}

function Report({ folder }: { folder: string }): VNode {
  const address = useAnswer('report', { folder })
  return (
    <Loaded of={address}>
      {src => (
        <iframe
          title="The report"
          src={src}
          sandbox="allow-same-origin"
          onLoad={event => fitToReport(event.currentTarget)}
        />
      )}
    </Loaded>
  )
}

function Past({ of }: ScreenProps): VNode {
  const results = useAnswer('results', {}, { everyMs: 3000 })
  const saving = useAction()
  return (
    <Loaded of={results}>
      {all => {
        const { folder } = all.find(result => result.folder === of) ?? all.at(0) ?? {}
        if (folder === undefined)
          return (
            <Empty>
              This study has no results yet. <a href={linkTo('run')}>Start a run</a>.
            </Empty>
          )
        return (
          <>
            <div class="row spread">
              <SelectField
                label="Result"
                value={folder}
                choices={all.map(({ folder, date }) => [
                  folder,
                  `${date ? dateText(date) : 'Undated'} (${folder || '.'})`
                ])}
                onChange={chosen => go('results', chosen)}
              />
              <div class="row">
                {FILES.map(([name, text]) => (
                  <Button
                    onClick={() =>
                      saving.start(async () => save(await ask('resultFile', { folder, name })))
                    }
                  >
                    {text}
                  </Button>
                ))}
              </div>
            </div>
            <Notice of={saving.failure} />
            <Report key={folder} folder={folder} />
          </>
        )
      }}
    </Loaded>
  )
}

export function Results(props: ScreenProps): VNode {
  return (
    <Screen title="Results">
      <WithStudy pulse={props.pulse}>{() => <Past {...props} />}</WithStudy>
    </Screen>
  )
}
