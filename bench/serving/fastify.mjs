import Fastify from 'fastify'
import { batched } from '../../dist/esm/fastify/io/write-batch.js'
import { resources, search, userOf } from './workloads.mjs'

const [string, integer, number, boolean] = ['string', 'integer', 'number', 'boolean'].map((type) => ({
  type,
}))
const object = (properties) => ({ type: 'object', properties, required: Object.keys(properties) })
const User = object({ id: integer, name: string, active: boolean })
export const Order = object({
  id: integer,
  customer: object({ name: string, email: string }),
  items: {
    type: 'array',
    items: object({ sku: string, name: string, quantity: integer, price: number, gift: boolean }),
  },
})
const Found = object({ tenant: string, user: string, q: string, page: integer, exact: boolean })

// Callback hooks and synchronous handlers, as these are Fastify's fastest.
const small = (app, send) => {
  app.get(
    '/users/:id',
    { schema: { params: object({ id: integer }), response: { 200: User } } },
    ({ params }, reply) => void send(reply, userOf(params.id)),
  )
  app.post(
    '/orders',
    { schema: { body: Order, response: { 200: Order } } },
    ({ body }, reply) => void reply.send(body),
  )
  app.decorateRequest('tenant', '').decorateRequest('user', '')
  const onRequest = [
    (_request, reply, done) => {
      reply.header('x-served-by', 'bench')
      done()
    },
    (request, reply, done) => {
      request.tenant = request.headers['x-tenant']
      if (request.tenant === undefined) reply.code(400).send()
      else done()
    },
    (request, reply, done) => {
      if (request.headers.authorization !== 'Bearer token') return void reply.code(401).send()
      request.user = 'sample'
      done()
    },
  ]
  const schema = {
    querystring: object({ q: string, page: integer, exact: boolean }),
    response: { 200: Found },
  }
  app.get('/search', { onRequest, schema }, ({ tenant, user, query }) => search(tenant, user, query))
}

const large = (app) => {
  const answer = ({ params }, reply) => void reply.send(userOf(params.commentId ?? params.id ?? 0))
  const add = (method, url, schema) =>
    app.route({ method, url, schema: { ...schema, response: { 200: User } }, handler: answer })
  for (const path of resources) {
    add('GET', path, { querystring: object({ page: integer }) })
    add('POST', path, { body: object({ name: string }) })
    add('GET', `${path}/:id`, { params: object({ id: integer }) })
    add('PUT', `${path}/:id`, { params: object({ id: integer }), body: object({ name: string }) })
    add('GET', `${path}/:id/comments/:commentId`, { params: object({ id: integer, commentId: integer }) })
  }
}

const constrained = (app) => {
  const name = { ...string, minLength: 1, maxLength: 100 }
  const item = object({
    sku: { ...string, pattern: '^[A-Z]{3}-\\d{4}$' },
    name,
    quantity: { ...integer, minimum: 1, maximum: 1000 },
    price: { ...number, minimum: 0 },
    gift: boolean,
  })
  const body = object({
    id: { ...integer, minimum: 1 },
    customer: object({ name, email: { ...string, maxLength: 254, format: 'email' } }),
    items: { type: 'array', items: item, minItems: 1, maxItems: 100 },
  })
  app.post(
    '/orders',
    { schema: { body, response: { 200: body } } },
    (request, reply) => void reply.send(request.body),
  )
}

const zod = async (app) => {
  const { fastifyOptions } = await import('./zod-order.mjs')
  app.post('/orders', fastifyOptions, (request, reply) => void reply.send(request.body))
}

const send = (reply, body) => reply.send(body)

// Where routefn batches its writes, Fastify is given the very same function.
export const start = async (size, isBatched) => {
  const app = Fastify()
  await { small, large, constrained, zod }[size](app, isBatched ? batched(send, { size: 0 }) : send)
  return app.listen({ host: '127.0.0.1', port: 0 })
}
