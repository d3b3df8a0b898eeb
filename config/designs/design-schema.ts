/** The keys of design.yaml, and the form of each one's value. */
import * as z from 'zod'
import { filePath, name, oneOrMore, type YamlFile } from '../formats/yaml/yaml-file.ts'
import { PARTS_ROLES } from '../readers/parts-list/types.ts'
import { SIGNATURE_ROLES } from '../readers/signature/types.ts'
import { sheetKey } from '../sheets/keys.ts'
import { commonCauseSchema } from './common-causes.ts'
import { blockSchema } from './design-blocks.ts'
import { serviceSchema } from './service-entries.ts'

/** The value of "rest" and of "service" that takes them from the fault tree. */
export const FROM_THE_TREE = 'file'

export const designSchema = z.strictObject({
  types: z
    .record(name(), oneOrMore(name()))
    .optional()
    .describe('the components of each type, by name or by a pattern such as pump*'),
  graph: oneOrMore(z.string()).optional().describe('links from s to t, such as "s -- M -- C1:C2"'),
  blocks: blockSchema.optional().describe('a block diagram of series, parallel and atLeast'),
  faultTree: oneOrMore(filePath())
    .optional()
    .describe('the Open-PSA or Galileo file, or the files of one model'),
  top: name().optional().describe("the fault tree's top gate, where it has several"),
  signature: sheetKey(SIGNATURE_ROLES)
    .optional()
    .describe('a survival signature computed elsewhere'),
  rest: sheetKey(PARTS_ROLES)
    .optional()
    .describe(
      'for components with no type: "file" for the laws in the fault tree, or a parts list'
    ),
  unit: name().optional().describe('the unit of time of those laws'),
  commonCause: commonCauseSchema
    .optional()
    .describe('groups of like components that can fail together'),
  service: serviceSchema.optional()
})

export type DesignFile = YamlFile<z.infer<typeof designSchema>>
