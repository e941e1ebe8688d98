import { AsyncResource } from 'node:async_hooks'
import type { FastifyReply } from 'fastify'
import { Crowd } from './crowd.js'
import { holdOpen, type SocketHold } from './half-close.js'
import { atEndOfTurn, Deadline } from './timing.js'

type Write<A, B> = (reply: FastifyReply, response: A, options: B) => void

/** A write that waits. It keeps its request's asynchronous context, in which `onSend` hooks must run. */
class HeldWrite<A, B> extends AsyncResource {
  constructor(
    readonly write: Write<A, B>,
    readonly reply: FastifyReply,
    readonly response: A,
    readonly options: B,
    readonly hold: SocketHold | undefined,
  ) {
    super('routefn.write')
  }

  run(): void {
    this.runInAsyncScope(this.write, undefined, this.reply, this.response, this.options)
    this.emitDestroy()
    this.hold?.release()
  }
}

/** Writes responses back to back, which is much quicker than alternating between a handler and the kernel. */
export class WriteBatch {
  readonly #held: { run(): void }[] = []
  readonly #deadline = new Deadline()
  readonly #crowd = new Crowd()
  #isOpen = false

  /**
   * A write that joins this batch. If none is open, it goes at once, and those that follow in the same turn of the
   * event loop are held. `write` must not throw.
   */
  joining<A, B>(write: Write<A, B>): Write<A, B> {
    return (reply, response, options) => {
      const { raw } = reply.request
      const isCrowded = this.#crowd.isThereWith(raw.socket)
      if (this.#isOpen) {
        this.#held.push(new HeldWrite(write, reply, response, options, holdOpen(raw)))
        return this.flushIfDue()
      }
      write(reply, response, options)
      if (!isCrowded) return
      this.open()
      atEndOfTurn(this.close)
    }
  }

  open(): void {
    if (!this.#isOpen) this.#deadline.restart()
    this.#isOpen = true
  }

  /** Slow handlers must not keep a line of finished responses waiting. */
  flushIfDue(): void {
    if (!this.#deadline.hasPassed) return
    this.#flush()
    this.#deadline.restart()
  }

  readonly close = (): void => {
    this.#isOpen = false
    this.#flush()
  }

  #flush(): void {
    for (const each of this.#held.splice(0)) each.run()
  }
}
