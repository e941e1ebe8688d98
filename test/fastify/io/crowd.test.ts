import { setImmediate as nextTurn } from 'node:timers/promises'
import Fastify from 'fastify'
import * as t from 'io-ts'
import { get, ok, post, router } from 'routefn'
import { toPlugin } from 'routefn/fastify'
import tap from 'tap'
import { Crowd } from '../../../lib/fastify/io/crowd.js'
import { until } from '../../support/until.js'
import { openConnections } from './clients.js'

/** Each text is a turn, and each letter a client. A capital in the result is one that was part of a crowd. */
const verdictsOn = async (...turns) => {
  const [crowd, verdicts] = [new Crowd(), []]
  for (const turn of turns) {
    verdicts.push([...turn].map((name) => (crowd.includes(name) ? name.toUpperCase() : name)).join(''))
    await nextTurn()
  }
  return verdicts
}

tap.test('it takes a ninth client in one turn to make a crowd', async (test) => {
  test.same(await verdictsOn('abcdefgh', 'abcdefgh', 'abcdefghij'), ['abcdefgh', 'abcdefgh', 'abcdefghIJ'])
})

tap.test('a crowd outlasts eight small turns', async (test) => {
  const [, ...later] = await verdictsOn('abcdefghi', ...Array(9).fill('xy'))
  test.same(later, [...Array(8).fill('XY'), 'xy'])
})

tap.test('a client that follows itself is not counted, and is never in a crowd', async (test) => {
  test.same(await verdictsOn('aaaaaaaaaab', 'cdefghijkk'), ['aaaaaaaaaab', 'cdefghijKk'])
})

const requests = {
  GET: (id) => `GET /${id} HTTP/1.1\r\nHost: x\r\n\r\n`,
  POST: (id) =>
    `POST / HTTP/1.1\r\nHost: x\r\nContent-Type: application/json\r\nContent-Length: ${id.length + 2}\r\n\r\n"${id}"`,
}

const connected = async (test, count, app = Fastify()) => {
  test.capture(performance, 'now', () => 0)
  const log = []
  const answer = (id) => (log.push(id), ok(id))
  const routes = router(
    get('/{id}', ({ params }) => answer(params.id)),
    post('/', { body: t.string }, ({ body }) => answer(body)),
  )
  await app.register(toPlugin(routes)).listen({ host: '127.0.0.1', port: 0 })
  const clients = (await openConnections(app, count)).map((socket) => {
    const client = { socket, received: '' }
    socket
      .setEncoding('utf8')
      .on('data', (text) => (client.received += text))
      .on('error', () => {})
    return client
  })
  test.teardown(() => (clients.forEach(({ socket }) => socket.destroy()), app.close()))
  const send = (request) => clients.forEach(({ socket }, id) => socket.write(request(String(id))))
  return { app, clients, log, send }
}

tap.test('the first eight bodies of a turn are served as they come, and the rest together', async (test) => {
  const { app, log, send } = await connected(test, 11)
  const servedBefore = []
  app.server.on('request', () => servedBefore.push(log.length))
  send(requests.POST)
  await until(() => log.length === 11)
  test.same(servedBefore, [0, 1, 2, 3, 4, 5, 6, 7, 8, 8, 8])
})

tap.test('a pipelined body does not overtake the one before it as a crowd forms', async (test) => {
  const waiting = []
  const app = Fastify().addHook('preHandler', (_request, _reply, done) => void waiting.push(done))
  const { clients, log, send } = await connected(test, 9, app)
  send(requests.POST)
  await until(() => waiting.length === 9)
  clients[0].socket.write(requests.POST('next'))
  await until(() => waiting.length === 10)
  for (const done of waiting) done()
  await until(() => log.length === 10)
  test.equal(log.at(-1), 'next')
})

for (const [method, request] of Object.entries(requests)) {
  tap.test(`a ${method} that waits is answered before forceCloseConnections cuts it off`, async (test) => {
    const { app, clients, send } = await connected(test, 12, Fastify({ forceCloseConnections: true }))
    let read = 0
    app.server.on('request', () => ++read === 12 && void app.close())
    send(request)
    await until(() => clients.every(({ socket }) => socket.closed))
    test.same(
      clients.map(({ received }) => received.slice(0, 12)),
      Array(12).fill('HTTP/1.1 200'),
    )
  })
}
