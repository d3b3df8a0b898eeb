import { join } from 'node:path'
import { plainCurve } from '../../config/plain.ts'
import { loadStudy } from '../../config/study.ts'
import { scratch } from './scratch.ts'

/** A study and its plain curve, from files that are text or, for YAML, objects. */
export async function studyOf(files) {
  const texts = Object.entries(files).map(([name, content]) => [
    name,
    typeof content === 'string' ? content : JSON.stringify(content, null, 1)
  ])
  const study = await loadStudy(join(scratch(Object.fromEntries(texts)), 'chain.yaml'))
  return { ...study, ...(await plainCurve(study)).curve }
}
