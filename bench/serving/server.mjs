// Starts one server, and tells the parent its address and how long the process took to get there.
import { subscribe, unsubscribe } from 'node:diagnostics_channel'
import { RequestBatch } from '../../dist/esm/fastify/batching/request-batch.js'
import { keepTickShape } from '../../dist/esm/fastify/io/tick-shape.js'

// The plugin does this for itself. Every server gets it, so that none loses by an unlucky collection.
keepTickShape(globalThis)

/**
 * Even with `batchWrites` off, routefn gathers the requests that have a body, and runs them back to back. This lets
 * the parent switch the same code on and off for any server, underneath its framework.
 */
const offerDeferring = ({ server }) => {
  unsubscribe('http.server.request.start', offerDeferring)
  const atOnce = server.listeners('request').at(-1)
  const batch = new RequestBatch()
  // Each request's promises run before the next one starts, as they do in routefn.
  const unfinished = Promise.resolve()
  const serve = (request, reply) => (atOnce(request.raw, reply.raw), unfinished)
  const deferred = (raw, response) => batch.add(serve, { raw }, { raw: response })
  process.on('message', ({ defers }) => {
    server.off('request', atOnce).off('request', deferred)
    server.on('request', defers ? deferred : atOnce)
    process.send({ defers })
  })
}
subscribe('http.server.request.start', offerDeferring)

const [name, size, batching] = process.argv.slice(2)
const { start } = await import(`./${name}.mjs`)
process.send({ address: await start(size, batching === 'batched'), startUp: performance.now() })
process.on('disconnect', () => process.exit())
