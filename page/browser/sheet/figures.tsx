import type { VNode } from 'preact'
import { useLayoutEffect, useRef } from 'preact/hooks'

let styles: Promise<CSSStyleSheet> | undefined

async function loadStyles(): Promise<CSSStyleSheet> {
  const response = await fetch('/charts.css')
  return new CSSStyleSheet().replace(await response.text())
}

/**
 * Shows sections of component.html, under that page's own styles. The markup comes from this
 * program's views, which escape all text.
 */
export function Figures({ markup }: { markup: string }): VNode {
  const host = useRef<HTMLDivElement>(null)
  useLayoutEffect(() => {
    const root = host.current?.shadowRoot ?? host.current?.attachShadow({ mode: 'open' })
    styles ??= loadStyles()
    void styles.then(
      sheet => root && Object.assign(root, { adoptedStyleSheets: [sheet], innerHTML: markup })
    )
  }, [markup])
  return <div class="figures" ref={host} />
}
