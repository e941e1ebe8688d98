// What is measured. A row is one workload under one set of rules, and has an entry for each framework. An entry
// says which process serves it, and how.
import { fewClients } from '../../../dist/esm/fastify/io/crowd.js'
import { workloads } from '../workloads.mjs'

export const labels = {
  routefn: 'routefn',
  fastify: 'Fastify',
  hono: 'Hono',
  elysia: 'Elysia',
  effect: 'Effect',
}

export const views = { alike: 'Like for like', defaults: 'With defaults' }

const entryOf = (framework, workload, { batches = false, defers = false }) => {
  // Workloads share processes only when every framework in them serves them all, so each has had the same traffic.
  const group = `${workload.app} ${workload.hasPeers}`
  const server = [framework, workload.app, batches ? 'batched' : 'unbatched']
  return { key: `${workload.name} ${server} ${defers}`, framework, workload, group, server, defers }
}

const rowsOf = (workload, peers) => {
  const both = ['routefn', 'fastify']
  const all = workload.hasPeers ? [...both, ...peers] : both
  const row = (view, name, frameworks, rulesFor) => ({
    view,
    name,
    entries: frameworks.map((framework) => entryOf(framework, workload, rulesFor(framework))),
  })
  const defaults = row('defaults', workload.name, all, (framework) => ({ batches: framework === 'routefn' }))
  // routefn neither batches nor defers for so few clients, so there is nothing to even out.
  if (workload.connections <= fewClients) return [defaults]
  const alike = row('alike', workload.name, all, (framework) => ({
    defers: workload.body !== undefined && framework !== 'routefn',
  }))
  const batching = row('alike', `${workload.method}, both batching writes`, both, () => ({ batches: true }))
  return [alike, ...(workload.hasBatchingRow ? [batching] : []), defaults]
}

export const withDefaults = (workload) => ({
  method: 'GET',
  connections: 32,
  hasPeers: true,
  ...workload,
  headers: { accept: '*/*', ...workload.headers },
})

export const plan = ({ peers, only }) =>
  workloads
    .filter(({ name }) => name.includes(only))
    .flatMap((workload) =>
      rowsOf(
        withDefaults(workload),
        peers.filter((name) => name in labels),
      ),
    )
