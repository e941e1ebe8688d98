import { AsyncResource } from 'node:async_hooks'
import type { Socket } from 'node:net'
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify'
import type { Eventually } from '../../dispatch/eventually.js'
import { appWide } from '../app-wide.js'
import { RequestBody } from '../io/request-body.js'
import { closingOf } from '../io/shutdown.js'
import { Crowd } from './crowd.js'
import { holdOpen, type SocketHold } from './half-close.js'
import { PipeliningWatch } from './pipelining.js'
import { afterPromises, atEndOfTurn, Deadline, inNextTick } from './timing.js'
import { WriteBatch } from './write-batch.js'

/** Gives a promise if it has not answered yet. */
type Serve = (request: FastifyRequest, reply: FastifyReply) => Eventually<void>

/** A request that waits. It keeps its asynchronous context, in which its handler must run. */
class HeldRequest extends AsyncResource {
  constructor(
    readonly serve: Serve,
    readonly request: FastifyRequest,
    readonly reply: FastifyReply,
    readonly hold: SocketHold | undefined,
  ) {
    super('routefn.request')
  }

  run(): Eventually<void> {
    try {
      return this.runInAsyncScope(this.serve, undefined, this.request, this.reply)
    } finally {
      this.emitDestroy()
      this.hold?.release()
    }
  }
}

const isWhole = ({ body }: FastifyRequest): boolean => body instanceof RequestBody && body.checkArrival()

/**
 * Under load, it is quickest to read all the requests, then run them all, then write all their responses. By the time
 * that they run, a small body has arrived whole too, and is read with no event or promise. On a quiet server a request
 * runs at once, and only those that follow it in the same turn of the event loop are gathered.
 */
export class RequestBatch {
  readonly writes = new WriteBatch()
  readonly #deadline = new Deadline()
  readonly #crowd = new Crowd()
  readonly #pipelining = new PipeliningWatch((socket) => this.#startAheadOfPipelined(socket))
  #isOpen = false
  #isShuttingDown = false
  #gathered: HeldRequest[] = []
  #gatheredBeforeTurn = 0
  /** Last first. */
  #toRun: HeldRequest[] = []
  #awaitingTick = 0

  /** A request without a body starts before any that follows it on its connection. Those with one start in order. */
  add(serve: Serve, request: FastifyRequest, reply: FastifyReply): void {
    if (request.body === undefined) return this.#addWithoutBody(serve, request, reply)
    if (this.#isOpen && this.#awaitingTick === 0) return this.#addWithBody(serve, request, reply)
    // Node runs its ticks after each chunk that it parses, so by then the body may be there.
    this.#awaitingTick++
    inNextTick(this.#afterTick, serve, request, reply)
  }

  /** Serves what waits, before the app cuts its connections. */
  shutDown(): void {
    this.#isShuttingDown = true
    this.#pipelining.stop()
    for (const each of [...this.#toRun.splice(0).reverse(), ...this.#gathered.splice(0)]) void each.run()
    this.writes.close()
  }

  #addWithoutBody(serve: Serve, request: FastifyRequest, reply: FastifyReply): void {
    const isCrowded = this.#crowd.isThereWith(request.raw.socket)
    const mayWait = isCrowded && !this.#isShuttingDown && this.#pipelining.mayWait(request.raw, reply.raw)
    if (mayWait && this.#isBusy()) return this.#hold(serve, request, reply)
    if (mayWait) this.#open()
    void serve(request, reply)
  }

  #addWithBody(serve: Serve, request: FastifyRequest, reply: FastifyReply): void {
    const isCrowded = this.#crowd.isThereWith(request.raw.socket)
    if (this.#isOpen || (isCrowded && this.#isBusy()) || !isWhole(request))
      return this.#hold(serve, request, reply)
    if (isCrowded) this.#open()
    void serve(request, reply)
  }

  readonly #afterTick = (serve: Serve, request: FastifyRequest, reply: FastifyReply): void => {
    this.#awaitingTick--
    this.#addWithBody(serve, request, reply)
  }

  #isBusy(): boolean {
    return this.#isOpen || !this.#deadline.hasPassed
  }

  #hold(serve: Serve, request: FastifyRequest, reply: FastifyReply): void {
    if (!this.#isOpen) this.#open()
    this.#gathered.push(new HeldRequest(serve, request, reply, holdOpen(request.raw)))
  }

  #startAheadOfPipelined(socket: Socket): void {
    const at = this.#gathered.findIndex(({ request }) => request.raw.socket === socket)
    if (at >= 0 && this.#gathered[at]?.request.body === undefined) void this.#gathered.splice(at, 1)[0]?.run()
  }

  #open(): void {
    this.#isOpen = true
    this.#gatheredBeforeTurn = 0
    this.#deadline.restart()
    atEndOfTurn(this.#endTurn)
  }

  readonly #endTurn = (): void => {
    const { length } = this.#gathered
    if (length === 0) return void (this.#isOpen = false)
    // Requests that just missed this turn's poll join in the next. Left out, they would wait for two whole batches.
    if (length > 1 && length > this.#gatheredBeforeTurn && !this.#deadline.hasPassed) {
      this.#gatheredBeforeTurn = length
      return atEndOfTurn(this.#endTurn)
    }
    ;[this.#toRun, this.#gathered] = [this.#gathered.reverse(), this.#toRun]
    this.writes.open()
    this.#run()
  }

  /** Each request gets as far as it can without I/O before the next one starts, as it would with no batch. */
  #run(): void {
    if (this.#toRun.length === 0) return this.#finish()
    // Asked for first, so that the rest still run if one throws.
    this.#runAfterPromises()
    for (let next = this.#toRun.pop(); next !== undefined; next = this.#toRun.pop()) {
      this.writes.flushIfDue()
      if (next.run() instanceof Promise) return
    }
  }

  readonly #runAfterPromises = afterPromises(() => this.#run())

  #finish(): void {
    this.writes.close()
    if (this.#gathered.length > 0) return this.#open()
    this.#isOpen = false
    // For that long, the server still counts as busy.
    this.#deadline.restart()
  }
}

/** An app's routers share one batch. */
export const batchOf = (fastify: FastifyInstance): RequestBatch =>
  appWide(fastify, 'batch', () => {
    const batch = new RequestBatch()
    closingOf(fastify).addEventListener('abort', () => batch.shutDown())
    return batch
  })
