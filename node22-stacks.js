// The bundle takes these two names from here, as Node 22 has neither. A newer Node never loads the stand-ins.
/* global require */
/* eslint-disable @typescript-eslint/no-require-imports */
export const DisposableStack =
  globalThis.DisposableStack ?? require('core-js-pure/actual/disposable-stack')
export const AsyncDisposableStack =
  globalThis.AsyncDisposableStack ?? require('core-js-pure/actual/async-disposable-stack')
