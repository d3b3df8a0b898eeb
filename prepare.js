// Builds dist/. For a global install from git, npm runs this without having installed our dependencies here.
import { execSync } from 'node:child_process'
import { existsSync } from 'node:fs'

const here = '--global=false --location=project --prefix=.'
if (!existsSync('node_modules/esbuild'))
  execSync(`npm ci ${here} --include=dev --ignore-scripts --no-audit --no-fund`, {
    stdio: 'inherit'
  })
execSync(`npm run ${here} build`, { stdio: 'inherit' })
