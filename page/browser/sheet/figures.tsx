import type { VNode } from 'preact'
import { useLayoutEffect, useRef } from 'preact/hooks'

let styles: Promise<CSSStyleSheet> | undefined

async function loadStyles(): Promise<CSSStyleSheet> {
  const response = await fetch('/charts.css')
  return new CSSStyleSheet().replace(await response.text())
}

/**
 * Shows sections of component.html, under that page's own styles. The markup comes from this
 * program's views, which escape all text. A bare one brings its own heading to its card.
 */
export function Figures({ markup, isBare }: { markup: string; isBare?: boolean }): VNode {
  const host = useRef<HTMLDivElement>(null)
  useLayoutEffect(() => {
    const root = host.current?.shadowRoot ?? host.current?.attachShadow({ mode: 'open' })
    styles ??= loadStyles()
    void styles.then(
      sheet => root && Object.assign(root, { adoptedStyleSheets: [sheet], innerHTML: markup })
    )
  }, [markup])
  return <div class={isBare ? 'bare' : undefined} ref={host} />
}
