/** Lists a manufacturer's receipts, or gives one. It works whether or not the daemon is up. */
import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import { causeOf } from '../../config/formats/file-cause.ts'
import { quote } from '../../config/formats/wording.ts'
import { loadNodeConfig } from '../../config/node-config.ts'
import { documentText, type Receipt } from '../../node/evidence/documents.ts'
import { SHORT_ID } from '../../node/home/approvals.ts'
import { existingHome, type Home } from '../../node/home/home.ts'
import { Receipts } from '../../node/home/receipts.ts'
import { termsText } from '../../node/manufacturer/terms.ts'
import { InputError } from '../../reliability/input-error.ts'
import type { Options } from '../options.ts'
import { formatTable, print, printJson, tell, warn } from '../terminal.ts'

export function receiptsCommand(
  run: string | undefined,
  options: Options & { out?: string }
): void {
  const home = existingHome(options.home)
  const receipts = new Receipts(home.receiptsFolder)
  if (run === undefined && options.out === undefined) {
    list(receipts, home, options)
    return
  }
  const receipt = receipts.read(chosenRun(receipts.runs(), run))
  if (options.out === undefined) {
    process.stdout.write(documentText(receipt))
    return
  }
  write(options.out, documentText(receipt))
  if (options.json === true) printJson({ run: receipt.terms.run, file: options.out })
  else tell(`Wrote ${options.out}. It holds no secret, and no test data.`)
}

function list(receipts: Receipts, home: Home, options: Options): void {
  const readable = receipts.runs().flatMap(run => {
    try {
      return [receipts.read(run)]
    } catch (error) {
      warn((error as Error).message)
      return []
    }
  })
  const summaries = readable
    .map(summaryOf)
    .sort((one, other) => one.started.localeCompare(other.started))
  if (options.json === true) {
    printJson({ receipts: summaries })
  } else if (summaries.length === 0) {
    tell('There are no receipts. Each run under protocol 2 leaves one.')
  } else {
    const { peers } = loadNodeConfig(home.configFile)
    const rows = summaries.map(({ run, started, finished, terms }) => [
      run.slice(0, SHORT_ID),
      `${started.slice(0, 16)}Z`,
      finished ? 'done' : 'unfinished',
      terms.evidence ? 'evidence promised' : 'no evidence promised',
      termsText({ ...terms, confidence: terms.confidence ?? undefined }, peers)
    ])
    print(formatTable(rows))
  }
}

function summaryOf({
  terms,
  started,
  part
}: Receipt): Pick<Receipt, 'terms' | 'started'> & { run: string; finished: boolean } {
  return { run: terms.run, started, finished: part !== null, terms }
}

/** Where there is only one, it need not be named. */
function chosenRun(runs: readonly string[], given: string | undefined): string {
  const hint =
    'See the runs\' ids with "survseal receipts", and give one: survseal receipts RUN --out FILE'
  const prefix = given?.toLowerCase() ?? ''
  const matches = runs.filter(run => run.startsWith(prefix))
  if (matches.length === 1) return matches[0]
  if (runs.length === 0)
    throw new InputError('there are no receipts', 'Each run under protocol 2 leaves one.')
  if (given === undefined) throw new InputError("say which run's receipt to write", hint)
  const count = matches.length === 0 ? "no run's id starts" : "several runs' ids start"
  throw new InputError(`${count} with ${quote(given)}`, hint)
}

function write(file: string, text: string): void {
  try {
    if (existsSync(file) && readFileSync(file, 'utf8') === text) return
    writeFileSync(file, text, { flag: 'wx' })
  } catch (error) {
    const problem = `cannot write the receipt (${causeOf(error)})`
    throw new InputError(problem, 'Give --out a new name, in a folder that you may write to.', {
      file
    })
  }
}
