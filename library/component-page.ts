/** Works out what component.html shows, and writes it. */
import { join } from 'node:path'
import type { Inspection } from '../config/components/component.ts'
import { checkedCounts } from '../reliability/component.ts'
import { cumulativeHazard } from '../reliability/goodness/fit-test.ts'
import { plottingPositions } from '../reliability/goodness/product-limit.ts'
import { familyOf } from '../reliability/inference/families.ts'
import type { LifeData } from '../reliability/inference/life-data.ts'
import type { PlottedTest } from '../views/component/charts.ts'
import { isOwnFit } from '../views/component/fits.ts'
import { type ComponentPage, componentPage } from '../views/component/page.ts'
import { lifeWithin } from './component-life.ts'
import { prepareFolder, writeFolder } from './output-folder.ts'
import { VERSION } from '../node/version.ts'

export type Known = Pick<
  ComponentPage,
  'type' | 'entry' | 'summary' | 'diagnostics' | 'fits' | 'confidence'
>

const NAME = 'component.html'
const OWNER_ONLY = 0o600

export function writeComponentPage(
  folder: string,
  known: Known,
  inspection: Inspection,
  times: readonly number[]
): string {
  const { file } = inspection
  prepareFolder(folder, [known.entry.place.file, ...(file === undefined ? [] : [file])], [NAME])
  const page = componentPage(componentPageOf(known, inspection, times))
  writeFolder(folder, { [NAME]: page }, { mode: OWNER_ONLY })
  return join(folder, NAME)
}

export function componentPageOf(
  known: Known,
  { component, test }: Inspection,
  times: readonly number[]
): ComponentPage {
  const { entry, confidence } = known
  const { model, reach } = component
  const failureAt = (at: readonly number[]): number[] =>
    checkedCounts(model, 1, at).map(([failed]) => failed)
  // As in a run, the bound is never above the estimate.
  const mostFailureAt = (at: readonly number[]): number[] => {
    const limits = model.limits?.(at, confidence)
    return failureAt(at).map((failure, index) => Math.max(failure, limits?.[index].failing ?? 0))
  }
  const { isUncertain } = known.summary
  const tableEnd = 'curve' in entry ? times[times.length - 1] : Infinity
  const ages = [times[0], Math.min(tableEnd, reach.supported)] as const
  return {
    ...known,
    version: VERSION,
    reach,
    curve: {
      times,
      failure: failureAt(times),
      mostFailure: isUncertain ? mostFailureAt(times) : undefined
    },
    b10: {
      ages,
      time: lifeWithin(failureAt, 0.1, ages),
      lower: isUncertain ? (lifeWithin(mostFailureAt, 0.1, ages) ?? ages[1]) : undefined
    },
    test: test && plottedTest(test, known)
  }
}

/** A non-parametric entry is drawn on the paper of the family that fits best. */
function plottedTest(test: LifeData, { entry, fits = [] }: Known): PlottedTest {
  const fit = fits.find(one => isOwnFit(one, entry)) ?? fits[0]
  const hazardBy = fit.estimate && cumulativeHazard(familyOf(fit.method, fit.shape), fit.estimate)
  return {
    fit,
    positions: plottingPositions(test, age => Math.exp(-(hazardBy?.(age) ?? 0))),
    suspensions: test.times.filter((_, index) => test.withdrawn[index] > 0)
  }
}
