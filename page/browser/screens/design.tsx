import type { VNode } from 'preact'
import { plural } from '../../../config/formats/wording.ts'
import type { Forecast } from '../../../library/forecast.ts'
import { formatBytes, formatNumber, formatSmall } from '../../../views/number-text.ts'
import { ask } from '../api.ts'
import { Button } from '../controls.tsx'
import { Diagram } from '../diagram/diagram.tsx'
import { go, useAction } from '../hooks.ts'
import { Busy, capitalised, Card, Empty, Facts, Notice, Screen } from '../layout.tsx'
import { Party, type ScreenProps, type Study, WithStudy } from './screen.tsx'

function Cost({ forecast }: { forecast: Forecast }): VNode {
  const { mode, secret, bytes, workMs, setupMs, errorBound, hops, cheaper } = forecast
  const rows = [
    ['Secret parts', `${secret.components}, of ${plural(secret.types, 'type')}`],
    [
      'Computed as',
      mode === 'table'
        ? 'One table, which goes round the manufacturers'
        : 'Layers, one for each secret type'
    ],
    ['Sent in all', formatBytes(bytes)],
    ...(forecast.unpadded
      ? [['Without padding', formatBytes(forecast.unpadded.bytes)] as const]
      : []),
    ['Most from one party', formatBytes(Math.max(...hops.map(hop => hop.bytes)))],
    ['Computing', `About ${formatNumber((workMs + setupMs) / 1000, 2)} s`],
    ['Exact to', `±${formatSmall(errorBound)}`]
  ] as const
  const advice =
    cheaper &&
    `With the manufacturers in the order ${cheaper.order.join(', ')}, a run would send ${formatBytes(cheaper.bytes)}.`
  return (
    <Card title="Predicted cost of a run">
      <Facts rows={rows} />
      {advice && <p class="help">{advice}</p>}
    </Card>
  )
}

function Shown({ study, fraction }: { study: Study; fraction: number }): VNode {
  const { chainFile, outline, details, failure, isReading } = study
  const showing = useAction()
  const { diagnostics = [] } = details ?? {}
  const { picture, manufacturers = [] } = outline ?? {}
  return (
    <>
      <div class="row spread">
        <p class="help">
          <code>{chainFile}</code>
          <br />
          Edit its files, and save: the picture follows. It is never put in a report.
        </p>
        <div class="row">
          <Button onClick={() => showing.start(async () => ask('showStudyFolder', {}))}>
            Show the folder
          </Button>
          <Button isMain onClick={() => go('manufacturers')}>
            Invite the manufacturers
          </Button>
          {outline?.canSimulate && <Button onClick={() => go('run')}>Try it here first</Button>}
        </div>
      </div>
      <div class="beside">
        <Card title={outline?.title ?? capitalised(picture?.kind ?? 'picture')}>
          {picture && (
            <Diagram
              key={`${chainFile} ${picture.kind} ${picture.boxes.length}`}
              {...{ picture, diagnostics }}
            />
          )}
          {outline && !picture && (
            <Empty>
              This design is given as a survival signature, which has no structure to draw.
            </Empty>
          )}
          {!outline && (
            <Empty>
              {failure
                ? 'The picture appears once the problem is corrected.'
                : 'Reading the design…'}
            </Empty>
          )}
          <div class="row">
            {manufacturers.map(({ name }, maker) => (
              <Party {...{ name, maker }} />
            ))}
            {picture?.boxes.some(
              ({ gate, maker }, at) =>
                !gate && maker === undefined && (picture.kind !== 'graph' || at > 1)
            ) && <Party name="Your own parts" />}
          </div>
        </Card>
        <div>
          <Card title="Checks">
            {isReading && (
              <Busy>Checking the design…{fraction > 0 && ` ${Math.floor(100 * fraction)}%`}</Busy>
            )}
            <Notice of={failure ?? showing.failure} />
            {failure && picture && (
              <p class="help">The picture is of the last version that could be read.</p>
            )}
            {diagnostics.map((of, index) => (
              <Notice of={of} number={index + 1} />
            ))}
            {details && diagnostics.length === 0 && <p>Nothing looks wrong.</p>}
          </Card>
          {details && <Cost forecast={details.forecast} />}
        </div>
      </div>
      {details && (
        <Card title="How it was read">
          <Facts
            rows={[
              ['Asks for', outline?.times],
              ...details.reading.map(
                ([label, lines]) =>
                  [capitalised(label), lines.map(line => <div>{line}</div>)] as const
              )
            ]}
          />
        </Card>
      )}
    </>
  )
}

export function Design({ pulse }: ScreenProps): VNode {
  return (
    <Screen title="Design">
      <WithStudy pulse={pulse}>
        {study => <Shown study={study} fraction={pulse.study?.fraction ?? 0} />}
      </WithStudy>
    </Screen>
  )
}
