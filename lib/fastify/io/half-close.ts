import type { IncomingMessage } from 'node:http'
import type { Socket } from 'node:net'
import { Duplex } from 'node:stream'
import { setImmediate } from 'node:timers'

/** Keeps back calls of `socket.end`, until the function that it gives is called. */
const delayEnd = (socket: Socket): (() => void) => {
  const { end } = socket
  const calls: unknown[][] = []
  socket.end = (...inputs: unknown[]) => {
    calls.push(inputs)
    return socket
  }
  return () => {
    socket.end = end
    for (const inputs of calls.splice(0)) Reflect.apply(end, socket, inputs)
  }
}

/**
 * Node ends a socket as soon as its client stops sending, and some clients stop right after their request. Work that
 * we put off would then lose its response, so the end waits for that work, and for nothing else.
 */
export class SocketHold {
  #count = 0
  #stopDelaying: (() => void) | undefined

  constructor(socket: Socket) {
    socket.prependListener('end', () => {
      if (this.#count > 0) this.#stopDelaying = delayEnd(socket)
    })
  }

  take(): this {
    this.#count++
    return this
  }

  /** The end comes a turn later, so that the promises of a handler or a hook can settle first. */
  release(): void {
    if (--this.#count === 0 && this.#stopDelaying)
      setImmediate(() => this.#count === 0 && this.#stopDelaying?.())
  }
}

const holds = new WeakMap<Socket, SocketHold>()

/** Keeps a request's socket open until `release`. HTTP/2 needs no hold, nor does a request that was injected. */
export const holdOpen = ({ socket, httpVersionMajor }: IncomingMessage): SocketHold | undefined => {
  if (httpVersionMajor !== 1 || !(socket instanceof Duplex)) return undefined
  let hold = holds.get(socket)
  if (hold === undefined) holds.set(socket, (hold = new SocketHold(socket)))
  return hold.take()
}
