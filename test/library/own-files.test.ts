import { join } from 'node:path'
import { expect, it } from 'vitest'
import { loadChain } from '../../config/chain.ts'
import { readDesign } from '../../config/designs/design.ts'
import { treeFormatOf } from '../../config/formats/design-formats.ts'
import { readTable } from '../../config/formats/tables/table-file.ts'
import { loadNodeConfig } from '../../config/node-config.ts'
import { audit } from '../../library/audit/audit.ts'
import { readInvitation, readReply } from '../../library/enrol/document-files.ts'
import { survseal } from '../support/cli.ts'

const at = name => join(import.meta.dirname, '../compat/releases/c0b5589/enrolled', name)
const FILES = {
  'an invitation': 'invitations/controls.json',
  'a reply': 'controls-reply.json',
  'a receipt': 'controls-receipt.json',
  'a list of evidence': 'evidence/evidence.json',
  "a run's result": 'result/result.json',
  "a node's secret key": 'controls/identity.key',
  "a node's log": 'controls/log.jsonl',
  'a chain file': 'study/chain.yaml',
  'a design': 'study/design.yaml',
  "a node's settings": 'controls/node.yaml'
}
const auditWith = flags => audit(at('evidence'), { chain: at('study/chain.yaml'), ...flags }, {})

it.each(
  Object.entries({
    'an invitation': readInvitation,
    'a reply': readReply,
    'a receipt': receipt => auditWith({ receipt }),
    "a run's result": result => auditWith({ result }),
    'a chain file': loadChain,
    'a design': readDesign,
    "a node's settings": loadNodeConfig,
    'a fault tree': treeFormatOf,
    'a table': readTable
  })
)('names each other file of ours that is given as %s', async (wanted, read) => {
  for (const [noun, name] of Object.entries(FILES).filter(([noun]) => noun !== wanted))
    await expect(async () => read(at(name))).rejects.toThrow(`this is ${noun}, not ${wanted}`)
})

it('says what "accept" takes, when it is given one file', async () => {
  expect(await survseal('accept', at('controls-reply.json'))).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('takes the chain file and then the replies')
  })
})
