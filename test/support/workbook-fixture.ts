import { strToU8, zipSync } from 'fflate'

/** Styles: 1 is a date, 2 a percentage, 3 a duration, 4 a number with the text "h" after it. */
const STYLES =
  '<styleSheet><numFmts><numFmt numFmtId="164" formatCode="[h]:mm"/><numFmt numFmtId="165" formatCode="#,##0 &quot;h&quot;;[Red]0"/></numFmts>' +
  '<cellStyleXfs><xf numFmtId="14"/></cellStyleXfs><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/><xf numFmtId="9"/><xf numFmtId="164"/><xf numFmtId="165"/></cellXfs></styleSheet>'

export const zip = parts =>
  Buffer.from(
    zipSync(Object.fromEntries(Object.entries(parts).map(([name, text]) => [name, strToU8(text)])))
  )

/** An xlsx file. A cell is a number, a text, null, or `[attributes, contents]` in XML. A sheet named "hidden" is hidden. */
export function workbook(sheets, { styles = STYLES, properties = '' } = {}) {
  const strings = []
  const cell = (value, reference) => {
    if (value === null) return ''
    if (Array.isArray(value)) return `<c r="${reference}" ${value[0]}>${value[1]}</c>`
    return typeof value === 'number'
      ? `<c r="${reference}"><v>${value}</v></c>`
      : `<c r="${reference}" t="s"><v>${strings.push(value) - 1}</v></c>`
  }
  const names = Object.keys(sheets)
  const parts = Object.fromEntries(
    names.map((name, index) => [
      `xl/worksheets/sheet${index}.xml`,
      `<worksheet><sheetData>${sheets[name]
        .map(
          (row, r) =>
            `<row r="${r + 1}">${row.map((value, c) => cell(value, 'ABCDEFGH'[c] + (r + 1))).join('')}</row>`
        )
        .join('')}</sheetData></worksheet>`
    ])
  )
  return zip({
    ...parts,
    'xl/workbook.xml': `<workbook><workbookPr ${properties}/><sheets>${names.map((name, index) => `<sheet name="${name}" r:id="r${index}" state="${name === 'hidden' ? name : 'visible'}"/>`).join('')}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${names.map((_, index) => `<Relationship Id="r${index}" Target="worksheets/sheet${index}.xml"/>`).join('')}</Relationships>`,
    'xl/sharedStrings.xml': `<sst>${strings.map(text => `<si><t>${text}</t></si>`).join('')}</sst>`,
    'xl/styles.xml': styles
  })
}

/** One sheet, whose `rows` get a function that gives a number the format `code`. */
export function formatted(code, rows, properties = '') {
  const styles =
    `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="${code.replaceAll('"', '&quot;')}"/></numFmts>` +
    '<cellXfs><xf numFmtId="0"/><xf numFmtId="164"/></cellXfs></styleSheet>'
  return workbook({ Sheet1: rows(value => ['s="1"', `<v>${value}</v>`]) }, { styles, properties })
}
