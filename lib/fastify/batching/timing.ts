import { performance } from 'node:perf_hooks'
import { setImmediate } from 'node:timers'

// Taken once, so that a test which fakes timers later does not leave a batch waiting for ever.
export const atEndOfTurn: (callback: () => unknown) => void = setImmediate
export const inNextTick: typeof process.nextTick = process.nextTick.bind(process)

const settled = Promise.resolve()

/** Gives a function that calls `next` once every promise has run that can do so without I/O. */
export const afterPromises = (next: () => void): (() => void) => {
  // Node runs a tick that a promise has asked for only when no promise is left.
  const inTick = (): void => inNextTick(next)
  return () => void settled.then(inTick)
}

/** Limits the wait of a batch to a millisecond. */
export class Deadline {
  #at = 0

  restart(): void {
    this.#at = performance.now() + 1
  }

  get hasPassed(): boolean {
    return performance.now() > this.#at
  }
}
