const item = (n) => ({
  sku: `SKU-${1000 + n}`,
  name: `Article number ${n}`,
  quantity: n + 1,
  price: 4.5 + n * 1.25,
  gift: n % 3 === 0,
})

export const orderOf = (items) => ({
  id: 42,
  customer: { name: 'Sample Customer', email: 'customer@example.com' },
  items: Array.from({ length: items }, (_, n) => item(n)),
})

/** The 1,000 routes: five for each of 200 resources. The one that is measured is declared last. */
export const resources = Array.from({ length: 200 }, (_, n) => `/api/v1/resource${n}`)

const getUser = { app: 'small', path: '/users/123', invalid: { path: '/users/x' } }
const postOrder = {
  app: 'small',
  method: 'POST',
  headers: { 'content-type': 'application/json' },
  body: JSON.stringify(orderOf(20)),
  invalid: { body: JSON.stringify({ ...orderOf(20), items: [{ sku: 'x' }] }) },
}
const postConstrained = {
  ...postOrder,
  path: '/orders',
  hasPeers: false,
  invalid: { body: JSON.stringify({ ...orderOf(20), items: [{ ...item(0), sku: 'sku-1000' }] }) },
}

/**
 * `invalid` is a request that each server must refuse, which shows that it does validate. With `hasPeers: false`,
 * only Fastify and routefn serve the workload. `hasBatchingRow` adds a row in which both batch their writes.
 */
export const workloads = [
  { ...getUser, name: 'GET with a path variable', hasBatchingRow: true },
  { ...getUser, name: 'GET, four connections', connections: 4 },
  { ...getUser, name: 'GET, one connection', connections: 1 },
  { ...postOrder, name: 'POST of a 20-item order', path: '/orders' },
  { ...postOrder, name: 'POST, one connection', path: '/orders', connections: 1 },
  { ...postConstrained, name: 'POST with constraints', app: 'constrained' },
  { ...postConstrained, name: 'POST with zod', app: 'zod' },
  {
    name: 'Three interceptors and a query',
    app: 'small',
    path: '/search?q=router&page=2&exact=true',
    headers: { authorization: 'Bearer token', 'x-tenant': 'acme' },
    invalid: { headers: { authorization: 'Bearer wrong', 'x-tenant': 'acme' } },
  },
  {
    name: 'The last of 1,000 routes',
    app: 'large',
    path: `${resources.at(-1)}/123/comments/456`,
    invalid: { path: `${resources.at(-1)}/123/comments/x` },
  },
]

export const userOf = (id) => ({ id, name: 'Sample User', active: true })

/** The one service, which is asynchronous in every server. */
export const search = async (tenant, user, { q, page, exact }) => ({ tenant, user, q, page, exact })
