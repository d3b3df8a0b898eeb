/** Changes to the chain file that would make a run much smaller, as notes. */
import { inLayers, type LayersStudy, shapeOf, type Study } from '../config/study.ts'
import { layersBytesByParty, layersShapeOf, sizesOf } from '../protocol/layers/plan.ts'
import { asNote, type Diagnostic, warning } from '../reliability/diagnostic.ts'
import { independentHint } from '../reliability/layered/refusals.ts'
import { formatBytes } from '../views/number-text.ts'
import { forecastRun, type RunCost } from './forecast.ts'

/** Less of a saving is not worth inviting the manufacturers again. */
const MUCH_CHEAPER = 0.5

export async function savingsIn(study: Study, { bytes }: RunCost): Promise<Diagnostic[]> {
  return study.mode === 'table' ? byLayers(study, bytes) : byIndependence(study, bytes)
}

/** The bytes in layers, if they are much fewer. */
async function fewerBytes(study: Study, bytes: number): Promise<string | undefined> {
  const layered = await inLayers(study)
  const fewer = layered === undefined ? Infinity : forecastRun(layered).bytes
  return fewer < MUCH_CHEAPER * bytes ? formatBytes(fewer) : undefined
}

async function byLayers(study: Study, bytes: number): Promise<Diagnostic[]> {
  const { made, chain } = study
  // The design is cut into layers only if the narrowest would pay.
  const narrowest = sizesOf(shapeOf(study), layersShapeOf(1, 1, made.length))
  const least = layersBytesByParty(
    narrowest,
    made.map(() => [])
  ).reduce((sum, sent) => sum + sent)
  const fewer = least < MUCH_CHEAPER * bytes ? await fewerBytes(study, bytes) : undefined
  if (fewer === undefined) return []
  const message =
    `In layers this run would send ${fewer}, where its table takes ${formatBytes(bytes)}. ` +
    'Set "mode: layers" in the chain file, and invite the manufacturers again, as each must agree to that.'
  return [asNote(warning('layers-cheaper', message, { file: chain.file }, { mode: 'layers' }))]
}

async function byIndependence(study: LayersStudy, bytes: number): Promise<Diagnostic[]> {
  const { chain, diagram } = study
  if (diagram.scattered.length === 0) return []
  const place = { file: chain.file }
  const types = [...chain.independent.keys(), ...diagram.scattered]
  const independent = new Map(types.map(type => [type, place]))
  const fewer = await fewerBytes({ ...study, chain: { ...chain, independent } }, bytes)
  if (fewer === undefined) return []
  const message =
    `This run could send ${fewer} in place of ${formatBytes(bytes)}, as some types have parts that are ` +
    `scattered through the design. ${independentHint(diagram.scattered)}`
  return [asNote(warning('independent-cheaper', message, place, { independent: types }))]
}
