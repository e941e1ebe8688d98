import { AsyncResource } from 'node:async_hooks'
import type { FastifyReply } from 'fastify'
import type { Upgrade } from '../../dispatch/hosts/upgrade.js'
import type { Connection } from '../../dispatch/lifetime.js'
import { upgradeOf } from '../upgrade/takeover.js'

/** What the requests of one Fastify route have in common. */
export interface Endpoint extends Pick<Connection, 'closing' | 'checkForward'> {
  /** Whether the host's error handler answers, and logs, what nothing rescued. */
  readonly leavesErrorsToHost: boolean
  /** Whether `preSerialization` hooks are waiting for a value. */
  readonly sendsValues?: boolean
}

const isGone = ({ raw }: FastifyReply, socket: { readonly destroyed: boolean } | null): boolean =>
  raw.destroyed || socket?.destroyed === true

/** Whether the host has answered in the router's place, or has begun to because `handlerTimeout` passed. */
export const isOvertaken = (reply: FastifyReply): boolean =>
  reply.sent ||
  (reply.raw.statusCode === 503 && reply.request.signal?.reason?.code === 'FST_ERR_HANDLER_TIMEOUT')

export class FastifyConnection implements Connection {
  /** Whether the router's response has been given to Fastify. */
  isAnswered = false
  hasFailed = false
  /** Whether it became a WebSocket, which ended with a closing handshake. */
  hasClosedInOrder = false
  #failure: unknown

  constructor(
    readonly prefix: string,
    readonly reply: FastifyReply,
    private readonly endpoint: Endpoint,
  ) {}

  get closing(): AbortSignal {
    return this.endpoint.closing
  }

  get upgrade(): Upgrade | undefined {
    return upgradeOf(this.reply)
  }

  get leavesErrorsToHost(): boolean {
    return this.endpoint.leavesErrorsToHost
  }

  get sendsValues(): boolean {
    return this.endpoint.sendsValues === true
  }

  get ip(): string | undefined {
    return this.reply.request.ip
  }

  get protocol(): string | undefined {
    return this.reply.request.protocol
  }

  get host(): string | undefined {
    return this.reply.request.host || undefined
  }

  checkForward(method: string, order: number): void {
    this.endpoint.checkForward?.(method, order)
  }

  /** Fastify takes one error for a request, and none once it has a response. */
  report(failure: unknown): boolean {
    if (this.#failure !== undefined || this.isAnswered || isOvertaken(this.reply)) return false
    this.#failure = failure
    this.hasFailed = true
    return this.leavesErrorsToHost
  }

  takeFailure(): unknown {
    this.hasFailed = false
    return this.#failure
  }

  log(error: unknown, message: string): void {
    this.reply.log.error({ err: error }, '%s', message)
  }

  onEnd(listener: (aborted: boolean, hostStatus?: number) => void): void {
    const { raw: response, request } = this.reply
    const { socket } = request.raw
    if (response.writableFinished || isGone(this.reply, socket))
      return listener(!response.writableEnded, this.#hostStatus())
    // A pipelined response that waits its turn has no socket yet, and hears nothing when that closes.
    const waitingOn = response.socket === null ? socket : undefined
    // It is then written in the asynchronous context of the response before it.
    const notify = waitingOn === undefined ? listener : AsyncResource.bind(listener)
    const end = (aborted: boolean): void => {
      response.off('finish', onFinish).off('close', onClose)
      waitingOn?.off('close', onClose)
      notify(aborted, this.#hostStatus())
    }
    // HTTP/2 emits 'finish' for a cancelled stream too.
    const onFinish = (): void =>
      end(!response.writableEnded || (request.raw.httpVersionMajor === 2 && request.raw.aborted))
    const onClose = (): void => end(!this.hasClosedInOrder)
    response.on('finish', onFinish).on('close', onClose)
    waitingOn?.on('close', onClose)
  }

  #hostStatus(): number | undefined {
    return this.isAnswered || !this.reply.sent ? undefined : this.reply.statusCode
  }
}
