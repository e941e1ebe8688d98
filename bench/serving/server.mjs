// Starts one server, and tells the parent its address and how long the process took to get there.
import { subscribe, unsubscribe } from 'node:diagnostics_channel'
import { keepTickShape } from '../../dist/esm/fastify/io/tick-shape.js'

// The plugin does this for itself. Every server gets it, so that none loses by an unlucky collection.
keepTickShape(globalThis)

/**
 * routefn starts on a request with a body at the end of the event loop's turn, which under load groups the reads
 * and the writes. This lets the parent switch the same on and off for any server, underneath its framework.
 */
const offerDeferring = ({ server }) => {
  unsubscribe('http.server.request.start', offerDeferring)
  const atOnce = server.listeners('request').at(-1)
  const deferred = (request, response) => void setImmediate(atOnce, request, response)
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
