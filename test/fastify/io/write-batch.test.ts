import { AsyncLocalStorage } from 'node:async_hooks'
import { setImmediate as nextTurn } from 'node:timers/promises'
import Fastify from 'fastify'
import * as t from 'io-ts'
import tap from 'tap'
import { ok, post } from 'routefn'
import { toPlugin } from 'routefn/fastify'
import { batched } from '../../../lib/fastify/io/write-batch.js'

/** Eight clients have been answered in this turn, so any other makes a crowd. */
const writing = (test, { onWrite = (name) => name, earlier = 8 } = {}) => {
  const clock = { now: 0 }
  test.capture(performance, 'now', () => clock.now)
  const written = []
  const join = batched((_reply, name) => void written.push(onWrite(name)), { size: 0 })
  const write = (name, socket = name) => join({ request: { raw: { socket } } }, name)
  for (let client = 0; client < earlier; client++) write(client)
  written.length = 0
  return { clock, written, write }
}

tap.test('a first response goes at once, and the next ones when a turn brings no more', async (test) => {
  const { written, write } = writing(test)
  for (const name of ['first', 'second', 'third']) write(name)
  await nextTurn()
  write('next turn')
  await nextTurn()
  test.same(written, ['first'])
  await nextTurn()
  write('next batch')
  test.same(written, ['first', 'second', 'third', 'next turn', 'next batch'])
})

tap.test('a batch that holds nothing ends with its turn', async (test) => {
  const { written, write } = writing(test)
  write('first')
  await nextTurn()
  write('next turn')
  test.same(written, ['first', 'next turn'])
})

tap.test('a batch that is a millisecond old waits for no other turn', async (test) => {
  const { clock, written, write } = writing(test)
  write('first')
  write('second')
  clock.now = 2
  await nextTurn()
  test.same(written, ['first', 'second'])
})

tap.test('a batch is written out after a millisecond, in order, and another begins', async (test) => {
  const { clock, written, write } = writing(test)
  write('first')
  write('second')
  clock.now = 2
  write('late')
  write('later')
  test.same(written, ['first', 'second', 'late'])
  await nextTurn()
  await nextTurn()
  test.same(written, ['first', 'second', 'late', 'later'])
})

tap.test('a held write runs in the async context that asked for it', async (test) => {
  const storage = new AsyncLocalStorage()
  const { written, write } = writing(test, { onWrite: () => storage.getStore() })
  for (const name of ['a', 'b', 'c']) storage.run(name, write, name)
  await nextTurn()
  await nextTurn()
  test.same(written, ['a', 'b', 'c'])
})

tap.test('a lone client opens no batch', async (test) => {
  const { written, write } = writing(test)
  write('first', 'socket')
  await nextTurn()
  write('second', 'socket')
  write('third', 'socket')
  test.same(written, ['first', 'second', 'third'])
})

tap.test('nor do eight clients, turn after turn', async (test) => {
  const { written, write } = writing(test, { earlier: 0 })
  for (let turn = 0; turn < 3; turn++) {
    for (const name of 'abcdefgh') write(name)
    test.equal(written.splice(0).join(''), 'abcdefgh')
    await nextTurn()
  }
})

for (const batchWrites of [true, false]) {
  tap.test(`each request keeps its async context, with batchWrites ${batchWrites}`, async (test) => {
    const storage = new AsyncLocalStorage()
    const app = Fastify()
      .addHook('onRequest', (request, _reply, done) => storage.run(request.headers['x-id'], done))
      .addHook('onSend', async (_request, reply) => void reply.header('x-id', storage.getStore()))
      .register(
        toPlugin(
          post('/', { body: t.string }, ({ body }) => ok([body, storage.getStore()])),
          { batchWrites },
        ),
      )
    test.teardown(() => app.close())
    const address = await app.listen({ host: '127.0.0.1', port: 0 })
    const ask = async (id) => {
      const headers = { 'x-id': id, 'content-type': 'application/json' }
      const response = await fetch(address, { method: 'POST', headers, body: JSON.stringify(id) })
      return [...(await response.json()), response.headers.get('x-id')]
    }
    const ids = Array.from({ length: 20 }, (_, id) => String(id))
    // Connections are accepted one in a turn. Only once they are open can their requests come in a crowd.
    await Promise.all(ids.map(ask))
    await nextTurn()
    test.same(
      await Promise.all(ids.map(ask)),
      ids.map((id) => [id, id, id]),
    )
  })
}
