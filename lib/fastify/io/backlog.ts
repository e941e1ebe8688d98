import { setImmediate } from 'node:timers'
import type { FastifyInstance } from 'fastify'
import { appWide } from '../app-wide.js'

/** How many requests and writes have been put off. None waits for more than a few turns of the event loop. */
export interface Backlog {
  size: number
}

/** A closing app waits for its backlog, which `forceCloseConnections` would otherwise leave without answers. */
export const backlogOf = (fastify: FastifyInstance): Backlog =>
  appWide(fastify, 'backlog', () => {
    const backlog = { size: 0 }
    const whenEmpty = (done: () => void): void =>
      backlog.size === 0 ? done() : void setImmediate(whenEmpty, done)
    fastify.addHook('preClose', whenEmpty)
    return backlog
  })
