import { EventEmitter } from 'node:events'
import type { IncomingMessage, ServerResponse } from 'node:http'
import type { Socket } from 'node:net'

/** Node gives a response its socket only when every earlier response on that connection has gone. */
const isPipelined = (response: ServerResponse): boolean => response.socket === null

/**
 * A client may send its next request before it has its answer. That one can be for any route of the app, and must not
 * overtake a request that waits. So this watches the server, and tells of it before Fastify sees it.
 */
export class PipeliningWatch {
  readonly #servers = new Set<EventEmitter>()
  readonly #pipelining = new WeakSet<Socket>()

  /** `onFirstPipelined` is called once for a socket, whose requests may never wait again. */
  constructor(readonly onFirstPipelined: (socket: Socket) => void) {}

  /** Whether this request is the last on its connection, and a next one would be noticed. */
  mayWait({ socket, httpVersionMajor }: IncomingMessage, response: ServerResponse): boolean {
    if (httpVersionMajor !== 1 || isPipelined(response)) return false
    // An app that listens on several addresses has a server for each, and an injected request has none.
    const { server } = socket as { readonly server?: unknown }
    if (!(server instanceof EventEmitter)) return false
    if (this.#servers.has(server)) return !this.#pipelining.has(socket)
    this.#servers.add(server.prependListener('request', this.#onRequest))
    return false
  }

  /** A server may outlive its app. */
  stop(): void {
    for (const server of this.#servers) server.off('request', this.#onRequest)
    this.#servers.clear()
  }

  readonly #onRequest = ({ socket }: IncomingMessage, response: ServerResponse): void => {
    if (!isPipelined(response) || this.#pipelining.has(socket)) return
    this.#pipelining.add(socket)
    this.onFirstPipelined(socket)
  }
}
