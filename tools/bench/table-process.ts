/** Makes one chain's table in a process of its own, and prints what that took. */
import { loadStudy } from '../../config/study.ts'

const { design } = await loadStudy(process.argv[2])
const parts = 'parts' in design ? design.parts.size : 0
console.log(
  JSON.stringify({
    parts,
    seconds: process.uptime(),
    peakBytes: 1024 * process.resourceUsage().maxRSS
  })
)
