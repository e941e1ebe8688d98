// Whose code a profile's samples fell in.

export const owners = {
  route: 'The route',
  fastify: 'The rest of Fastify',
  collector: 'Garbage collection',
  node: 'Node, the kernel and waiting',
}

/** What a plain Fastify route does in place of routefn: its hooks, body parser, validation, handler and serialiser. */
const routeFiles =
  /\/dist\/esm\/|\/bench\/serving\/|\/(?:fp-ts|io-ts|zod|ajv[^/]*|fast-json-stringify|secure-json-parse)\/|\/fastify\/lib\/(?:validation|hooks|wrap-thenable)\.js/
const routeFunctions = ['serialize', 'rawBody', 'onData', 'onEnd']

/** Built-in and generated functions have no file, and like conversions of text they work for their caller. */
const isBorrowed = (url) => url === '' || url === 'node:buffer' || url === 'node:internal/encoding'

const ownerOf = ({ url, functionName }, caller) => {
  if (functionName === '(garbage collector)') return 'collector'
  if (isBorrowed(url)) return caller
  if (url.startsWith('node:')) return 'node'
  return routeFiles.test(url) || routeFunctions.includes(functionName) ? 'route' : 'fastify'
}

/** Each owner's share of the samples. */
export const sharesIn = ({ nodes, samples }) => {
  const byId = new Map(nodes.map((node) => [node.id, node]))
  const ownerById = new Map()
  const visit = ({ id, callFrame, children = [] }, caller) => {
    ownerById.set(id, ownerOf(callFrame, caller))
    for (const child of children) visit(byId.get(child), ownerById.get(id))
  }
  visit(nodes[0], 'node')
  const shareOf = (owner) => samples.filter((id) => ownerById.get(id) === owner).length / samples.length
  return Object.fromEntries(Object.keys(owners).map((owner) => [owner, shareOf(owner)]))
}
