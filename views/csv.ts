/**
 * Text as one CSV cell. A spreadsheet would run text that starts like a formula, so that gets an
 * apostrophe.
 */
export function csvText(text: string): string {
  const inert = /^\s*[=+\-@]/.test(text) ? `'${text}` : text
  return /[",;\n\r]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert
}
