import { AsyncResource } from 'node:async_hooks'
import { setImmediate } from 'node:timers'
import type { FastifyReply } from 'fastify'
import { holdOpen, type SocketHold } from './half-close.js'

/** Slow handlers must not keep a line of finished responses waiting, so a batch of this age is written out. */
const openMilliseconds = 1

type Write<A, B> = (reply: FastifyReply, response: A, options: B) => void

/** A write that waits. It keeps its request's asynchronous context, in which `onSend` hooks must run. */
class HeldWrite<A, B> extends AsyncResource {
  constructor(
    readonly reply: FastifyReply,
    readonly response: A,
    readonly options: B,
    readonly hold: SocketHold | undefined,
  ) {
    super('routefn.write')
  }
}

/**
 * Writes a first response at once, and holds those that follow until a turn of the event loop brings no more. Under
 * load, requests then run back to back, and then their writes, which is much quicker than alternating.
 * `write` must not throw.
 */
export const batched = <A, B>(write: Write<A, B>): Write<A, B> => {
  let opened: number | undefined
  let lastSocket: unknown
  const held: HeldWrite<A, B>[] = []
  let hasGrown = false
  const flush = (): void => {
    hasGrown = false
    for (const each of held.splice(0)) {
      each.runInAsyncScope(write, undefined, each.reply, each.response, each.options)
      each.emitDestroy()
      each.hold?.release()
    }
  }
  // Requests that just missed this turn's poll join in the next. Left out, they would wait for two whole batches.
  const endTurn = (): void => {
    if (hasGrown && opened !== undefined && performance.now() - opened <= openMilliseconds) {
      hasGrown = false
      return void setImmediate(endTurn)
    }
    opened = undefined
    flush()
  }
  return (reply, response, options) => {
    if (opened === undefined) {
      write(reply, response, options)
      // A client that is alone needs no batch, nor the timer that ends one.
      const { socket } = reply.request.raw
      if (socket === lastSocket) return
      lastSocket = socket
      opened = performance.now()
      setImmediate(endTurn)
      return
    }
    held.push(new HeldWrite(reply, response, options, holdOpen(reply.request.raw)))
    hasGrown = true
    const now = performance.now()
    if (now - opened <= openMilliseconds) return
    opened = now
    flush()
  }
}
