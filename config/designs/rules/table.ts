/** Every rule for a design, by what it examines. */
import { capitalEnd } from './capital-end.ts'
import { cutByAnchor } from './cut-by-anchor.ts'
import { cutByComment } from './cut-by-comment.ts'
import { fixedOutcome } from './fixed-outcome.ts'
import { irrelevantComponent } from './irrelevant-component.ts'
import { joinedLines } from './joined-lines.ts'
import { listAsOneName } from './list-as-one-name.ts'
import { mixedLaws } from './mixed-laws.ts'
import { repeatedBlock } from './repeated-block.ts'
import { repeatedGateInput } from './repeated-gate-input.ts'
import { repeatedInGraph } from './repeated-in-graph.ts'
import { severalAsOne } from './several-as-one.ts'
import { splitName } from './split-name.ts'
import { twoSpellings } from './two-spellings.ts'
import { unusedService } from './unused-service.ts'
import { unusedSwitch } from './unused-switch.ts'

export const RULES = {
  // Causes come before their effects: a name from joined lines also looks like several.
  written: [
    cutByComment,
    cutByAnchor,
    joinedLines,
    listAsOneName,
    splitName,
    severalAsOne,
    twoSpellings,
    capitalEnd,
    repeatedBlock,
    repeatedInGraph,
    repeatedGateInput
  ],
  unusedLaws: [unusedSwitch, mixedLaws, unusedService],
  solved: [fixedOutcome, irrelevantComponent]
}
