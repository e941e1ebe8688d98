import { AsyncLocalStorage } from 'node:async_hooks'
import { setImmediate as nextTurn } from 'node:timers/promises'
import tap from 'tap'
import { WriteBatch } from '../../../lib/fastify/batching/write-batch.js'

/** Two clients have been answered already, so any other makes a crowd. */
const writing = (test, onWrite = (name) => name) => {
  const clock = { now: 0 }
  test.capture(performance, 'now', () => clock.now)
  const written = []
  const join = new WriteBatch().joining((_reply, name) => void written.push(onWrite(name)))
  const write = (name, socket = name) => join({ request: { raw: { socket } } }, name)
  for (const name of ['one', 'two']) write(name)
  written.length = 0
  return { clock, written, write }
}

tap.test('a first response goes at once, and the next ones at the end of the turn', async (test) => {
  const { written, write } = writing(test)
  for (const name of ['first', 'second', 'third']) write(name)
  test.same(written, ['first'])
  await nextTurn()
  write('next turn')
  test.same(written, ['first', 'second', 'third', 'next turn'])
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
  test.same(written, ['first', 'second', 'late', 'later'])
})

tap.test('a held write runs in the async context that asked for it', async (test) => {
  const storage = new AsyncLocalStorage()
  const { written, write } = writing(test, () => storage.getStore())
  for (const name of ['a', 'b', 'c']) storage.run(name, write, name)
  await nextTurn()
  test.same(written, ['a', 'b', 'c'])
})

tap.test('a write that a held one causes is not lost', async (test) => {
  const { written, write } = writing(test, (name) => (name === 'second' && write('caused'), name))
  write('first')
  write('second')
  await nextTurn()
  test.same(written, ['first', 'caused', 'second'])
})

tap.test('two clients open no batch', async (test) => {
  const { written, write } = writing(test)
  for (const name of ['one', 'two', 'one']) write(name)
  test.same(written, ['one', 'two', 'one'])
})
