import { AsyncLocalStorage } from 'node:async_hooks'
import { EventEmitter } from 'node:events'
import { syncBuiltinESMExports } from 'node:module'
import timers from 'node:timers'
import { setImmediate as nextTurn } from 'node:timers/promises'
import Fastify from 'fastify'
import * as t from 'io-ts'
import { get, ok, post, router } from 'routefn'
import { toPlugin } from 'routefn/fastify'
import tap from 'tap'
import { RequestBatch } from '../../../lib/fastify/batching/request-batch.js'
import { until } from '../../support/until.js'

/** A crowd has dwindled to two clients, some time ago. So any other makes a crowd on a quiet server. */
const serving = async (test) => {
  const clock = { now: 0 }
  test.capture(performance, 'now', () => clock.now)
  const [batch, log] = [new RequestBatch(), []]
  const write = batch.writes.joining((_reply, name) => void log.push(`write ${name}`))
  const [server, sockets] = [new EventEmitter(), {}]
  const send = (name, handle = (answer) => answer()) => {
    const request = { raw: { httpVersionMajor: 1, socket: (sockets[name] ??= { server }) } }
    const serve = () => (log.push(`run ${name}`), handle(() => write({ request }, name)))
    batch.add(serve, request, { raw: { socket: request.raw.socket } })
  }
  for (const name of ['gone', ...Array(10).fill(['one', 'two']).flat()]) send(name)
  await until(() => log.length === 42)
  clock.now = 10
  log.length = 0
  /** Makes the server busy, so that even the first request of a turn is gathered. */
  const busy = async () => {
    send('earlier')
    await nextTurn()
    log.length = 0
  }
  return { clock, log, send, busy, logged: (count) => until(() => log.length === count).then(() => log) }
}

tap.test('on a quiet server a request runs at once, and those after it run together', async (test) => {
  const { log, send, logged } = await serving(test)
  for (const name of 'abc') send(name)
  test.same(log, ['run a', 'write a'])
  test.same((await logged(6)).slice(2), ['run b', 'run c', 'write b', 'write c'])
})

tap.test('two clients are never gathered', async (test) => {
  const { log, send } = await serving(test)
  for (const name of ['one', 'two', 'one']) send(name)
  test.same(log, ['run one', 'write one', 'run two', 'write two', 'run one', 'write one'])
})

tap.test('a busy server gathers every request, and is quiet again after a millisecond', async (test) => {
  const { clock, log, send, busy } = await serving(test)
  await busy()
  send('a')
  test.same(log, [])
  await nextTurn()
  test.same(log, ['run a', 'write a'], 'alone, it waits for no other turn')
  clock.now += 2
  send('b')
  test.same(log.slice(2), ['run b', 'write b'])
})

tap.test('a batch stays open while turns bring more', async (test) => {
  const { log, send, busy } = await serving(test)
  await busy()
  for (const name of 'ab') send(name)
  await nextTurn()
  send('c')
  await nextTurn()
  test.same(log, [])
  await nextTurn()
  test.same(log, ['run a', 'run b', 'run c', 'write a', 'write b', 'write c'])
})

tap.test('a batch that is a millisecond old waits for no other turn', async (test) => {
  const { clock, log, send, busy } = await serving(test)
  await busy()
  for (const name of 'ab') send(name)
  clock.now += 2
  await nextTurn()
  test.same(log, ['run a', 'run b', 'write a', 'write b'])
})

tap.test('a request’s promises run before the next request starts', async (test) => {
  const { send, busy, log, logged } = await serving(test)
  await busy()
  const afterMany = async (answer) => {
    for (let count = 0; count < 50; count++) await undefined
    log.push('settled')
    answer()
  }
  send('a', afterMany)
  send('b', afterMany)
  test.same(await logged(6), ['run a', 'settled', 'run b', 'settled', 'write a', 'write b'])
})

tap.test('a request that waits for I/O holds up no other', async (test) => {
  const { send, busy, logged } = await serving(test)
  await busy()
  send('a', () => new Promise(() => {}))
  send('b')
  test.same(await logged(3), ['run a', 'run b', 'write b'])
})

tap.test('after a slow handler, finished responses go out before the next one runs', async (test) => {
  const { clock, send, busy, logged } = await serving(test)
  await busy()
  send('a')
  send('slow', () => new Promise(() => (clock.now += 2)))
  send('c')
  test.same(await logged(5), ['run a', 'run slow', 'write a', 'run c', 'write c'])
})

tap.test('a request that a handler makes runs in the next batch', async (test) => {
  const { send, busy, logged } = await serving(test)
  await busy()
  send('a', (answer) => (send('inner'), answer()))
  send('b')
  test.same(await logged(6), ['run a', 'run b', 'write a', 'write b', 'run inner', 'write inner'])
})

tap.test('a batch is served while timers are faked', async (test) => {
  const app = Fastify().register(toPlugin(get('/', async () => ok('fine'))))
  await app.ready()
  test.capture(performance, 'now', () => 0)
  const { setImmediate } = timers
  test.teardown(() => (Object.assign(timers, { setImmediate }), syncBuiltinESMExports()))
  timers.setImmediate = () => {}
  syncBuiltinESMExports()
  const responses = await Promise.all(Array.from({ length: 6 }, () => app.inject('/')))
  test.same(new Set(responses.map((response) => response.json())), new Set(['fine']))
})

for (const batchWrites of [true, false]) {
  tap.test(`each request keeps its async context, with batchWrites ${batchWrites}`, async (test) => {
    const storage = new AsyncLocalStorage()
    const routes = router(
      get('/{id}', async ({ params }) => ok([await params.id, storage.getStore()])),
      post('/', { body: t.string }, ({ body }) => ok([body, storage.getStore()])),
    )
    const app = Fastify()
      .addHook('onRequest', (request, _reply, done) => storage.run(request.headers['x-id'], done))
      .addHook('onSend', async (_request, reply) => void reply.header('x-id', storage.getStore()))
      .register(toPlugin(routes, { batchWrites }))
    test.teardown(() => app.close())
    const address = await app.listen({ host: '127.0.0.1', port: 0 })
    const ask = async (id) => {
      const headers = { 'x-id': id, 'content-type': 'application/json' }
      const response = await (id % 2 === 0
        ? fetch(`${address}/${id}`, { headers })
        : fetch(address, { method: 'POST', headers, body: JSON.stringify(id) }))
      return [...(await response.json()), response.headers.get('x-id')]
    }
    const ids = Array.from({ length: 40 }, (_, id) => String(id))
    test.same(
      await Promise.all(ids.map(ask)),
      ids.map((id) => [id, id, id]),
    )
  })
}
