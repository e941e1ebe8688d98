import tap from 'tap'
import { Crowd } from '../../../lib/fastify/batching/crowd.js'

const verdictsOn = (sockets) => {
  const crowd = new Crowd()
  return [...sockets].map((socket) => crowd.isThereWith(socket))
}

tap.test('it takes a third client to make a crowd', async (test) => {
  test.same(verdictsOn('aababc'), [false, false, false, false, false, true])
})

tap.test('three clients stay a crowd in any order', async (test) => {
  test.notOk(verdictsOn('abc' + 'bcbbcca'.repeat(9)).includes(false, 2))
})

tap.test('a crowd ends when only two clients are left', async (test) => {
  test.equal(verdictsOn('abc' + 'bc'.repeat(8)).at(-1), false)
})
