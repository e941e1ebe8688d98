import { withServer } from '../child.mjs'
import { printTable, spread } from '../report.mjs'
import { labels, withDefaults } from '../serving/harness/plan.mjs'
import { throughputOf } from '../serving/harness/throughput.mjs'
import { workloads } from '../serving/workloads.mjs'
import { printBodySteps } from './body-steps.mjs'
import { owners, sharesIn } from './owners.mjs'

const frameworks = ['fastify', 'routefn']
const served = workloads.filter(({ hasPeers }) => hasPeers !== false).map(withDefaults)

/** One new process, which meets every kind of request of its app before any is profiled. */
const profileApp = (framework, app, chosen, { seconds, warm }) =>
  withServer('profile/server.mjs', [framework, app], async ({ address, ask }) => {
    const kinds = served.filter((workload) => workload.app === app)
    for (const workload of [kinds[0], ...kinds])
      await throughputOf(address, { ...workload, connections: 32 }, warm)
    const shares = {}
    for (const workload of chosen) {
      await ask({ command: 'start' })
      await throughputOf(address, workload, 2 * seconds)
      shares[workload.name] = sharesIn((await ask({ command: 'stop' })).profile)
    }
    return shares
  })

const roundOf = async (framework, chosen, options) => {
  const shares = {}
  for (const [app, ofApp] of Map.groupBy(chosen, ({ app }) => app))
    Object.assign(shares, await profileApp(framework, app, ofApp, options))
  return shares
}

export const run = async (options) => {
  const chosen = served.filter(({ name }) => name.includes(options.only))
  const rounds = { fastify: [], routefn: [] }
  for (let round = 0; round < options.rounds; round++)
    for (const framework of frameworks) rounds[framework].push(await roundOf(framework, chosen, options))
  const cell = (framework, name, owner) =>
    spread(
      rounds[framework].map((shares) => 100 * shares[name][owner]),
      1,
    )
  printTable(
    'Where the time goes with defaults, in percent',
    ['Workload', 'Server', ...Object.values(owners)],
    chosen.flatMap(({ name }) =>
      frameworks.map((framework) => [
        name,
        labels[framework],
        ...Object.keys(owners).map((owner) => cell(framework, name, owner)),
      ]),
    ),
  )
  if (chosen.some(({ body }) => body !== undefined)) printBodySteps(options)
}
