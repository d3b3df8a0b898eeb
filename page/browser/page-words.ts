/** The library's messages speak of commands, flags and ids. Here each has a field or a screen. */
const PAGE_WORDS: ReadonlyArray<readonly [RegExp, string]> = [
  [/run this again with --address and the public name/g, 'fill in “Public address”'],
  [/--address\b/g, '“Public address”'],
  [/--listen (\d+)/g, '$1'],
  [/--listen\b/g, '“Port to listen on”'],
  [/--proxy\b/g, '“Company proxy”'],
  [/Start it with "survseal node"/gi, 'Start it under Connection'],
  [/"survseal trust remove[^"]*"/g, '“Remove”, under Connection'],
  [/"survseal check"/g, '“Ask them now”'],
  [/the file that "survseal (invite|join)" wrote/g, 'the file just as survseal wrote it'],
  [/A manufacturer gives it to "survseal join"/g, 'A manufacturer drops it under Invitation'],
  [
    /The designer gives it after the chain file, as in "[^"]*"/g,
    'The designer drops it under Manufacturers'
  ],
  [/Run "survseal invite" again/g, 'Write the invitations again'],
  [/Cannot use the relay/g, "Cannot connect to the designer's computer at"],
  [
    /it hangs up after the handshake, as it does to a node that it does not list/g,
    'it does not know your node yet'
  ],
  [/its owner, usually the designer,/g, 'the designer'],
  [/The node's name is blank/g, "Your organisation's name is blank"],
  [/Run the command again/g, 'Try again'],
  [/, under protocol 1$/g, ", under the first release's weaker protection"],
  [/, under protocol \d+$/g, ''],
  [/\/(?:ip|dns)[46]?\/([^/\s]+)\/tcp\/(\d+)(?:\/[\w-]+)*/g, '$1 (port $2)'],
  [/\b12D3Koo\w{39}(\w{6})\b/g, 'an unnamed party (…$1)']
]

export const inPageWords = (message: string): string =>
  PAGE_WORDS.reduce((text, [pattern, words]) => text.replace(pattern, words), message)
