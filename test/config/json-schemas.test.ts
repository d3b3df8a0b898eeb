// schemas/ is made from the schemas that check the files. After changing one: npx vitest run -u test/config/json-schemas
import { globSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import Ajv from 'ajv'
import { expect, it } from 'vitest'
import { parse } from 'yaml'
import { z } from 'zod'
import { chainSchema } from '../../config/chain.ts'
import { designSchema } from '../../config/designs/design.ts'
import { nodeConfigTemplate, nodeKeysSchema } from '../../config/node-config.ts'

const ROOT = join(import.meta.dirname, '../..')

/** We read every scalar as text, take a lone value for a list or a sheet's keys, and a blank for a missing key. An editor must allow the same. */
function forEditors({ zodSchema, jsonSchema }) {
  if (
    jsonSchema.type === 'string' &&
    jsonSchema.enum === undefined &&
    jsonSchema.const === undefined
  )
    jsonSchema.type = ['string', 'number', 'boolean']
  if (jsonSchema.type === 'array' && zodSchema._zod.def.in?._zod.def.type === 'transform')
    jsonSchema.type = ['array', 'string', 'number']
  if (jsonSchema.type === 'object' && zodSchema._zod.def.in?._zod.def.type === 'transform')
    jsonSchema.type = ['object', 'string']
  delete jsonSchema.propertyNames
}

function jsonSchemaOf(name, schema) {
  const made = z.toJSONSchema(schema, { io: 'input', target: 'draft-7', override: forEditors })
  for (const key of ['listen', 'peers', 'components', 'policy', 'pad']) {
    const property = made.properties[key]
    if (property?.anyOf) property.anyOf.push({ type: 'null' })
    else if (property) property.type = [property.type, 'null'].flat()
  }
  return { title: `survseal ${name}.yaml`, ...made }
}

const examples = name =>
  globSync(join(ROOT, `simulations/examples/*/${name}.yaml`)).map(file =>
    readFileSync(file, 'utf8')
  )

it.each([
  [
    'chain',
    chainSchema,
    examples('chain'),
    [
      'precision: 13',
      'precision: high',
      'percision: 3',
      'components: { A: { data: a.csv, method: weibul } }'
    ]
  ],
  [
    'design',
    designSchema,
    [
      ...examples('design'),
      'types: { A: [1, b], B: c }\nblocks: { series: [1, { atLeast: 1, of: [b, c] }] }'
    ],
    ['blocks: { serial: [a] }']
  ],
  [
    'node',
    nodeKeysSchema,
    [
      nodeConfigTemplate('pads', []),
      'name: a\nlisten: /ip4/0.0.0.0/tcp/1\nrelay: true\npolicy: { maxBytes: 2 GB }'
    ],
    ['policy: { approval: never }', 'peers: [{ name: a }]']
  ]
])(
  '%s.schema.json is current, takes good files and flags mistakes',
  async (name, schema, good, mistakes) => {
    const made = jsonSchemaOf(name, schema)
    await expect(`${JSON.stringify(made, null, 2)}\n`).toMatchFileSnapshot(
      join(ROOT, `schemas/${name}.schema.json`)
    )
    const validate = new Ajv({ allowUnionTypes: true, strictTypes: false }).compile(made)
    for (const text of good) expect([validate(parse(text)), validate.errors]).toEqual([true, null])
    for (const mistake of mistakes)
      expect(validate({ ...parse(good[0]), ...parse(mistake) }), mistake).toBe(false)
  }
)
