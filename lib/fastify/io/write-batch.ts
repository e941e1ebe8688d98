import { AsyncResource } from 'node:async_hooks'
import { setImmediate } from 'node:timers'
import type { FastifyReply } from 'fastify'
import type { Backlog } from './backlog.js'
import { Crowd } from './crowd.js'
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
 * In a crowd, writes a first response at once, and holds those that follow until a turn of the event loop brings no
 * more. Requests then run back to back, and then their writes, which is quicker than alternating.
 * `write` must not throw.
 */
export const batched = <A, B>(write: Write<A, B>, backlog: Backlog): Write<A, B> => {
  let opened: number | undefined
  const crowd = new Crowd()
  const held: HeldWrite<A, B>[] = []
  let hasGrown = false
  const flush = (): void => {
    hasGrown = false
    backlog.size -= held.length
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
    const isCrowded = crowd.includes(reply.request.raw.socket)
    if (opened === undefined) {
      write(reply, response, options)
      if (!isCrowded) return
      opened = performance.now()
      setImmediate(endTurn)
      return
    }
    held.push(new HeldWrite(reply, response, options, holdOpen(reply.request.raw)))
    backlog.size++
    hasGrown = true
    const now = performance.now()
    if (now - opened <= openMilliseconds) return
    opened = now
    flush()
  }
}
