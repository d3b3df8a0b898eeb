// The download's entry. A double-click gives no arguments, and a dropped file gives only its path.
const args = process.argv.slice(2)
const isDropped = args.length === 1 && /\.ya?ml$/i.test(args[0])
if (args.length === 0 || isDropped) process.argv.splice(2, 0, 'open')
await import('./survseal.js')
