import { once } from 'node:events'
import { connect } from 'node:net'
import Fastify from 'fastify'
import { del, get, ok, router } from 'routefn'
import { toPlugin } from 'routefn/fastify'
import tap from 'tap'
import { until } from '../../support/until.js'

const ask = (line) => `${line} HTTP/1.1\r\nHost: x\r\n\r\n`

/** A client for each id, of a server whose clock stands still, so that it stays busy. Each has had an answer. */
const crowded = async (
  test,
  { ids = 'abcdef', options = {}, onRequest = (_request, _reply, done) => done() } = {},
) => {
  test.capture(performance, 'now', () => 0)
  const log = []
  const note = (name, id) => (log.push(`${name} ${id}`), id)
  const routes = router(
    get('/{id}', ({ params }) => ok(note('get', params.id))),
    del('/{id}', ({ params }) => ok(note('delete', params.id))),
  )
  const app = Fastify(options)
    .addHook('onRequest', onRequest)
    .get('/native/:id', ({ params }) => note('native', params.id))
    .register(toPlugin(routes), { prefix: '/batched' })
    .register(
      toPlugin(
        get('/{id}', ({ params }) => ok(note('unbatched', params.id))),
        { batchWrites: false },
      ),
      { prefix: '/unbatched' },
    )
  await app.listen({ host: '127.0.0.1', port: 0 })
  const clients = []
  test.teardown(() => (clients.forEach(({ socket }) => socket.destroy()), app.close()))
  for (const id of ids) {
    const socket = connect(app.server.address().port, '127.0.0.1').setEncoding('utf8')
    socket.write(ask(`GET /batched/${id}`))
    await once(socket, 'data')
    const client = { id, socket, received: '' }
    socket.on('data', (text) => (client.received += text)).on('error', () => {})
    clients.push(client)
  }
  log.length = 0
  const send = (linesFor) => clients.forEach(({ id, socket }) => socket.write(linesFor(id).map(ask).join('')))
  const answers = () => clients.map(({ received }) => received.split('HTTP/1.1 200').length - 1)
  const answered = (count) => until(() => answers().every((each) => each === count))
  const logOf = (id) => log.filter((entry) => entry.endsWith(` ${id}`)).map((entry) => entry.split(' ')[0])
  return { app, clients, log, send, answers, answered, logs: () => clients.map(({ id }) => logOf(id)) }
}

tap.test('a busy server has read every request before it runs one', async (test) => {
  let read = 0
  const { log, send, answered } = await crowded(test, {
    onRequest: (_request, _reply, done) => (read++ >= 6 && log.push('read'), done()),
  })
  send((id) => [`GET /batched/${id}`])
  await answered(1)
  test.same(log.slice(0, 6), Array(6).fill('read'))
})

const hooks = { callback: undefined, async: async () => {} }

for (const [hook, onRequest] of Object.entries(hooks)) {
  for (const [first, name] of [
    ['DELETE', 'delete'],
    ['GET', 'get'],
  ]) {
    for (const next of ['native', 'unbatched']) {
      tap.test(`a ${first} starts before the ${next} route behind it, with a ${hook} hook`, async (test) => {
        const { send, answered, logs } = await crowded(test, { onRequest })
        for (const round of [1, 2]) {
          send((id) => [`${first} /batched/${id}`, `GET /${next}/${id}`])
          await answered(2 * round)
        }
        test.same(logs(), Array(6).fill([name, next, name, next]))
      })
    }
  }
}

tap.test('order is kept when the client that pipelines is the first to make a crowd', async (test) => {
  const { app, log } = await crowded(test, { ids: 'ab', onRequest: hooks.async })
  const socket = connect(app.server.address().port, '127.0.0.1')
  socket.write(['GET /batched/c', 'DELETE /batched/c', 'GET /native/c'].map(ask).join(''))
  await until(() => log.length === 3)
  socket.destroy()
  test.same(log, ['get c', 'delete c', 'native c'])
})

tap.test('a request starts before the hooks of the one behind it', async (test) => {
  const { log, send, answered, logs } = await crowded(test, {
    onRequest: ({ query, params }, _reply, done) => (
      'guarded' in query && log.push(`hook ${params.id}`),
      done()
    ),
  })
  send((id) => [`DELETE /batched/${id}`, `GET /batched/${id}?guarded`])
  await answered(2)
  test.same(logs(), Array(6).fill(['delete', 'hook', 'get']))
})

tap.test('injected requests start in their order, whoever serves them', async (test) => {
  const { app, logs } = await crowded(test)
  await Promise.all(
    [...'abcdef'].flatMap((id) => [app.inject(`/batched/${id}`), app.inject(`/native/${id}`)]),
  )
  test.same(logs(), Array(6).fill(['get', 'native']))
})

tap.test('what waits is answered before forceCloseConnections cuts its connection', async (test) => {
  const { app, clients, send, answers } = await crowded(test, { options: { forceCloseConnections: true } })
  let read = 0
  app.server.on('request', () => ++read === 6 && void app.close())
  send((id) => [`GET /batched/${id}`])
  await until(() => clients.every(({ socket }) => socket.closed))
  test.same(answers(), Array(6).fill(1))
})

tap.test('a closed app leaves no listener on its server', async (test) => {
  const { app } = await crowded(test, { options: { forceCloseConnections: true } })
  test.equal(app.server.listenerCount('request'), 2)
  await app.close()
  test.equal(app.server.listenerCount('request'), 1)
})
