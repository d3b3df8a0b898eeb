// Writes Open-PSA's elements.
export const TIME = '<system-mission-time/>'
export const tag = (name, ...inside) =>
  `<${name}>${inside.map(part => (typeof part === 'number' ? `<float value="${part}"/>` : part)).join('')}</${name.split(' ')[0]}>`
export const ref = name => `<parameter name="${name}"/>`
export const parameter = (name, value, unit) =>
  tag(`define-parameter name="${name}"${unit ? ` unit="${unit}"` : ''}`, value)
export const event = (name, ...law) => tag(`define-basic-event name="${name}"`, ...law)
export const events = (...names) => names.map(name => `<basic-event name="${name}"/>`).join('')
export const model = (...lines) => ['<opsa-mef>', ...lines, '</opsa-mef>'].join('\n')
export const top = formula => tag('define-gate name="top"', formula)
