import assert from 'node:assert/strict'
import { withClient, withServer } from '../../child.mjs'
import { percentile } from '../../report.mjs'
import { throughputOf } from './throughput.mjs'

const turnSeconds = 0.2

const distinct = (items, keyOf) => [...new Map(items.map((item) => [keyOf(item), item])).values()]

const groupsOf = (items, keyOf) => [...Map.groupBy(items, keyOf).values()]

const withServers = ([args, ...others], use, started = {}) =>
  args === undefined
    ? use(started)
    : withServer('serving/server.mjs', args, (server) =>
        withServers(others, use, { ...started, [args]: server }),
      )

const answerTo = async (address, { path, method, headers, body }) => {
  const response = await fetch(address + path, { method, headers, body })
  const type = response.headers.get('content-type')?.split(';')[0]
  return {
    status: response.status,
    type,
    servedBy: response.headers.get('x-served-by'),
    body: await response.text(),
  }
}

const checkAnswers = async (entries, addressFor) => {
  let expected
  for (const entry of entries) {
    const [address, { workload, key }] = [await addressFor(entry), entry]
    const answer = await answerTo(address, workload)
    assert.deepEqual({ key, ...answer }, { key, ...(expected ??= answer) })
    const { status } = await answerTo(address, { ...workload, ...workload.invalid })
    assert.ok(status >= 400 && status < 500, `${key} answers an invalid request with ${status}`)
  }
}

/** Short turns, to and fro, so that a machine whose speed drifts treats the servers alike. */
const inTurns = async (entries, turns, measure) => {
  const results = new Map(entries.map((entry) => [entry, []]))
  for (let turn = 0; turn < turns; turn++) {
    for (const entry of turn % 2 === 0 ? entries : entries.toReversed())
      results.get(entry).push(await measure(entry))
  }
  return results
}

const measureGroup = (entries, { seconds, warm, client, record }) =>
  withServers(
    distinct(entries, ({ server }) => `${server}`).map(({ server }) => server),
    async (started) => {
      const addressFor = async ({ server, defers }) => {
        await started[server].ask({ defers })
        return started[server].address
      }
      // A server listens for `defers` from its first request on.
      for (const { address } of Object.values(started)) await answerTo(address, entries[0].workload)
      // Other headers, and a refusal, make V8 drop optimised code. So the checks come before the warming.
      const byWorkload = groupsOf(entries, ({ workload }) => workload.name)
      for (const rivals of byWorkload) await checkAnswers(rivals, addressFor)
      const plain = Object.keys(started).map((server) => ({ server, defers: false }))
      // Each process meets every kind of request before any is measured, as it would in production.
      const kinds = distinct(entries, ({ workload }) => workload.path + workload.body).map(
        ({ workload }) => ({
          ...workload,
          connections: 32,
        }),
      )
      // The first kind also warms Node's own HTTP code, which takes about two seconds on one core.
      for (const entry of plain) await throughputOf(await addressFor(entry), kinds[0], 2 * warm)
      for (const workload of kinds) {
        const deferring = entries.filter((entry) => entry.defers && entry.workload.path === workload.path)
        for (const entry of [...plain, ...deferring])
          await throughputOf(await addressFor(entry), workload, warm)
      }

      const turns = Math.max(1, Math.round(seconds / turnSeconds))
      for (const rivals of byWorkload) {
        const [{ workload }] = rivals
        for (const entry of rivals) await throughputOf(await addressFor(entry), workload, warm / 3)
        const rates = await inTurns(rivals, turns, async (entry) =>
          throughputOf(await addressFor(entry), workload, turnSeconds),
        )
        const timed = rivals.filter(({ isTimed }) => isTimed)
        const p99Of = async (entry) =>
          percentile(
            await client.ask({ address: await addressFor(entry), workload, seconds: turnSeconds }),
            99,
          )
        // The client has code to optimise too, which must not count against whichever server goes first.
        await inTurns(timed, 1, p99Of)
        const p99s = await inTurns(timed, turns, p99Of)
        for (const entry of rivals) record(entry, { rates: rates.get(entry), p99s: p99s.get(entry) })
      }
    },
  )

/**
 * Starts every server anew, so that no lucky process counts twice, and gives `{ rates, p99s }` by each entry's key.
 * Both have a figure for each turn.
 * An entry that two rows share is measured once. Latency is measured with defaults only.
 */
export const roundOf = (rows, options) =>
  withClient('serving/harness/latency-client.mjs', [], async (client) => {
    const timed = rows.filter(({ view }) => view === 'defaults').flatMap(({ entries }) => entries)
    const entries = distinct(
      rows.flatMap((row) => row.entries),
      ({ key }) => key,
    ).map((entry) => ({ ...entry, isTimed: timed.some(({ key }) => key === entry.key) }))
    const results = {}
    const record = ({ key }, result) => (results[key] = result)
    for (const each of groupsOf(entries, ({ group }) => group))
      await measureGroup(each, { ...options, client, record })
    return results
  })
