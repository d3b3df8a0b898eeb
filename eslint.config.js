import js from '@eslint/js'
import { defineConfig } from 'eslint/config'
import typescript from 'typescript-eslint'

// A folder imports only from those after it in this list.
const layers = ['cli', 'simulations', 'node', 'config', 'protocol', 'reliability']

function importRules (layer) {
  const above = ['test', ...layers.slice(0, layers.indexOf(layer))].join('|')
  const banned = [
    [`^(\\.\\.\\x2f)+((${above})\\x2f|index\\.ts)`, `${layer}/ may import only from the folders below it.`],
    ['^node-seal', 'Only protocol/seal.ts touches node-seal.']
  ]
  if (layer === 'protocol' || layer === 'reliability') {
    banned.push(['^(node:(fs|net|http|child_process)|libp2p|@libp2p)', `${layer}/ uses no sockets and no files.`])
  }
  // Selectors, because no-restricted-imports does not see import().
  return banned.map(([pattern, message]) => ({
    selector: `:matches(ImportDeclaration, ImportExpression, ExportNamedDeclaration, ExportAllDeclaration)[source.value=/${pattern}/]`,
    message
  }))
}

export default defineConfig(
  { ignores: ['dist'] },
  js.configs.recommended,
  typescript.configs.recommended,
  { files: ['**/*.js'], languageOptions: { globals: { process: 'readonly', URL: 'readonly' } } },
  {
    files: ['index.ts', ...layers.map(layer => `${layer}/**/*.ts`)],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-unused-vars': ['error', { ignoreUsingDeclarations: true }],
      '@typescript-eslint/no-floating-promises': 'error',
      '@typescript-eslint/no-unsafe-assignment': 'error',
      '@typescript-eslint/no-unsafe-member-access': 'error',
      '@typescript-eslint/no-unsafe-return': 'error',
      'no-restricted-properties': ['error', { object: 'Math', property: 'random', message: 'Use node:crypto, or a seeded generator.' }]
    }
  },
  layers.map(layer => ({ files: [`${layer}/**/*.ts`], rules: { 'no-restricted-syntax': ['error', ...importRules(layer)] } })),
  {
    files: ['protocol/seal.ts'],
    rules: { 'no-restricted-syntax': ['error', ...importRules('protocol').filter(rule => !rule.selector.includes('node-seal'))] }
  }
)
