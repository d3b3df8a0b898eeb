import { cpSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { loadComponent } from '../../config/components/component.ts'
import { loadStudy } from '../../config/study.ts'
import { audit } from '../../library/audit/audit.ts'
import { EvidenceFolder } from '../../library/evidence-folder.ts'
import { outcomeOf } from '../../library/outcome-of.ts'
import { resultRecord } from '../../views/result-fields.ts'
import { VERSION } from '../../node/version.ts'
import { documentText } from '../../node/evidence/documents.ts'
import { sign } from '../../node/evidence/signing.ts'
import { homeAt } from '../../node/home/home.ts'
import { Records } from '../../node/home/records.ts'
import { makeJob } from '../../node/job.ts'
import { offerOf } from '../../node/manufacturer/offer.ts'
import { NO_SETTINGS } from '../../node/settings.ts'
import { peer, testNode } from './nodes.ts'
import { scratch } from './scratch.ts'

const TYPES = { A: ['a1', 'a2'], B: ['b'], C: ['c'] }
export const HONEST = { series: [{ parallel: ['a1', 'a2'] }, 'b', 'c'] }
export const ISOLATING = { parallel: ['b', { series: ['a1', 'a2', 'b', 'c'] }] }

/** A designer, and three manufacturers that have homes. */
export async function site() {
  const designer = await testNode('carmaker')
  const makers = []
  for (const name of ['alpha', 'beta', 'gamma']) {
    const home = homeAt(scratch())
    makers.push(Object.assign(await testNode(name, { records: new Records(home) }), { home }))
  }
  for (const [hop, type] of Object.keys(TYPES).entries()) {
    const entry = {
      distribution: 'exponential',
      parameters: { rate: 0.2 + hop / 10 },
      place: { file: '' }
    }
    makers[hop].settings = {
      ...NO_SETTINGS,
      peers: [peer(designer, 'designer'), ...makers.map(other => peer(other, 'manufacturer'))],
      offers: new Map([[type, offerOf(await loadComponent(entry))]])
    }
  }

  const chainOf = (blocks, changes = {}, ownTypes = {}) => {
    const chain = makers.map(({ name, address }, hop) => ({
      name,
      address,
      types: Object.keys(TYPES)[hop]
    }))
    const files = {
      'design.yaml': JSON.stringify({ types: { ...TYPES, ...ownTypes }, blocks }),
      'chain.yaml': JSON.stringify({
        design: 'design.yaml',
        times: [1, 2, 3],
        precision: 4,
        chain,
        ...changes
      })
    }
    return join(scratch(files), 'chain.yaml')
  }

  /** `alter` changes the job, as a designer with a changed program could. */
  const run = async (chain, alter = job => job) => {
    const study = await loadStudy(chain)
    const evidence = join(scratch(), 'evidence')
    using folder = new EvidenceFolder(evidence, 0)
    const job = alter({ ...makeJob(study), evidence: { survseal: VERSION, simulated: false } })
    const result = await designer.node.run(job, { keep: folder.keep }).catch(error => {
      throw Object.assign(folder.salvage(error), { evidence })
    })
    folder.finish(result.run)
    const record = resultRecord(await outcomeOf(study, { ...result, hasEvidence: true }, []))
    const receipts = makers.map(({ home }) => join(home.receiptsFolder, `${result.run}.json`))
    return { evidence, record, receipts }
  }

  /** The designer can sign whatever list of evidence it likes. */
  const resign = async (folder, change) => {
    const file = join(folder, 'evidence.json')
    const content = JSON.parse(readFileSync(file, 'utf8'))
    delete content.signature
    change(content)
    writeFileSync(
      file,
      documentText({ ...content, signature: await sign(designer.key, 'evidence', content) })
    )
  }
  return { designer, makers, chainOf, run, resign }
}

export const auditOf = (folder, options) => audit(folder, options, { onWarning: () => {} })
export const saved = value => join(scratch({ 'file.json': JSON.stringify(value) }), 'file.json')

export function copyOf(folder) {
  const copy = join(scratch(), 'evidence')
  cpSync(folder, copy, { recursive: true })
  return copy
}
