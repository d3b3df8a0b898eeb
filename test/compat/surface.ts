// What a version offers, as lists of short facts. A later version may add facts, and may drop none.
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import typescript from 'typescript'

const readJson = (...path) => JSON.parse(readFileSync(join(...path), 'utf8'))
const choiceFacts = (name, choices = []) => choices.map(choice => `${name} may be ${choice}`)

export function commandFacts(command, name = command.name()) {
  const needed = command.registeredArguments.filter(argument => argument.required).length
  const ofArguments = command.registeredArguments.flatMap((argument, index) => [
    `${name} takes argument ${index + 1}`,
    ...choiceFacts(`${name} argument ${index + 1}`, argument.argChoices)
  ])
  const ofFlags = command.options.flatMap(option => {
    const spellings = [option.long, option.short].filter(Boolean)
    const flag = `${name} ${option.long}`
    return [
      ...spellings.map(text => `${name} ${text} takes ${option.required ? 'a' : 'no'} value`),
      ...(option.mandatory ? [] : [`${flag} is optional`]),
      ...choiceFacts(flag, option.argChoices)
    ]
  })
  const mandatory = command.options.filter(option => option.mandatory).length
  return [
    `${name} needs ${needed} arguments and ${mandatory} flags`,
    ...ofArguments,
    ...ofFlags,
    ...command.commands.flatMap(inner => commandFacts(inner, `${name} ${inner.name()}`))
  ]
}

function schemaFacts(root, schema, path, followed = []) {
  if (typeof schema !== 'object') return []
  const within = (inner, innerPath = path) => schemaFacts(root, inner, innerPath, followed)
  if (schema.$ref !== undefined) {
    if (followed.includes(schema.$ref)) return []
    const target = root.definitions[schema.$ref.split('/').at(-1)]
    return schemaFacts(root, target, path, [...followed, schema.$ref])
  }
  const ofKeys = Object.entries(schema.properties ?? {}).flatMap(([key, inner]) => [
    `${path}.${key}`,
    ...(schema.required?.includes(key) ? [] : [`${path}.${key} is optional`]),
    ...within(inner, `${path}.${key}`)
  ])
  const alternatives = [schema.anyOf, schema.oneOf, schema.allOf].flatMap(list => list ?? [])
  const hasPlainDefault = !['undefined', 'object'].includes(typeof schema.default)
  return [
    ...ofKeys,
    ...(hasPlainDefault ? [`${path} defaults to ${schema.default}`] : []),
    ...choiceFacts(path, schema.enum),
    ...alternatives.flatMap(inner => within(inner)),
    ...within(schema.items, `${path}[]`),
    ...within(schema.additionalProperties, `${path}.*`)
  ]
}

/** From schemas/, which another test holds equal to the schemas that read the files. */
export function keyFacts(checkout) {
  const facts = ['chain', 'design', 'node'].flatMap(name => {
    const schema = readJson(checkout, 'schemas', `${name}.schema.json`)
    return schemaFacts(schema, schema, name)
  })
  return [...new Set(facts)]
}

export function exportFacts(checkout, library, typesFile) {
  const files = ['index.ts', typesFile].map(file => join(checkout, file))
  const options = {
    noResolve: true,
    noLib: true,
    types: [],
    module: typescript.ModuleKind.NodeNext
  }
  const program = typescript.createProgram(files, options)
  const checker = program.getTypeChecker()
  const index = checker.getSymbolAtLocation(program.getSourceFile(files[0]))
  const manifest = readJson(checkout, 'package.json')
  return [
    ...Object.entries(library).map(([name, value]) => `${name} is a ${typeof value}`),
    ...checker.getExportsOfModule(index).map(symbol => `${symbol.name} is declared`),
    ...Object.keys(manifest.exports).map(path => `the package exports ${path}`),
    ...Object.keys(manifest.bin).map(name => `the package installs ${name}`)
  ]
}
