// Echo throughput, against plain @fastify/websocket with the same validation and stripping.
import { withClient, withServer } from '../child.mjs'
import { median, printTable, spread, whole } from '../report.mjs'

const names = { fastify: '@fastify/websocket', unbatched: 'routefn, not batching', routefn: 'routefn' }
const workloads = [
  { name: 'One at a time', depth: 1 },
  { name: '16 at a time', depth: 16 },
]
const turnsInRound = 6

const withServers = ([name, ...others], use, started = []) =>
  name === undefined
    ? use(started)
    : withServer('./sockets/server.mjs', [name], (server) =>
        withServers(others, use, [...started, { ...server, name }]),
      )

/** The servers take short turns, each starting in turn, so that the machine's drift falls on all alike. */
const round = async (servers, load, depth, seconds) => {
  const totals = Object.fromEntries(servers.map(({ name }) => [name, { messages: 0, elapsed: 0, cpu: 0 }]))
  for (let turn = 0; turn < turnsInRound; turn++) {
    for (const at of servers.keys()) {
      const { name, url, ask } = servers[(at + turn) % servers.length]
      const before = await ask('cpu')
      const { messages, elapsed } = await load.ask({ url, depth, seconds })
      totals[name].cpu += (await ask('cpu')) - before
      totals[name].messages += messages
      totals[name].elapsed += elapsed
    }
  }
  return totals
}

const perSecond = ({ messages, elapsed }) => messages / elapsed
const perCpuSecond = ({ messages, cpu }) => messages / cpu

const rowsOf = (workload, rounds) =>
  Object.entries(names).map(([name, label]) => [
    workload.name,
    label,
    whole(median(rounds.map((each) => perSecond(each[name])))),
    ...[perSecond, perCpuSecond].map((rate) =>
      spread(rounds.map((each) => rate(each[name]) / rate(each.fastify))),
    ),
  ])

/** Each round has new processes, since the optimiser does better in one than in another. */
const measure = (load, chosen, { seconds, warm }) =>
  withServers(Object.keys(names), async (servers) => {
    const results = []
    for (const { depth } of chosen) {
      for (const { url } of servers) await load.ask({ url, depth, seconds: warm / 2 })
      results.push(await round(servers, load, depth, seconds / 8))
    }
    return results
  })

export const run = (options) =>
  withClient('./sockets/load.mjs', [], async (load) => {
    const chosen = workloads.filter(({ name }) => name.includes(options.only))
    const rounds = []
    while (rounds.length < options.rounds) rounds.push(await measure(load, chosen, options))
    printTable(
      'WebSocket echo',
      ['Workload', 'Server', 'Messages a second', 'Ratio', 'Ratio for equal CPU time'],
      chosen.flatMap((workload, at) =>
        rowsOf(
          workload,
          rounds.map((results) => results[at]),
        ),
      ),
    )
  })
