// A server of the serving benchmark, with V8's sampling profiler at the parent's command.
import { Session } from 'node:inspector/promises'
import { keepTickShape } from '../../dist/esm/fastify/io/tick-shape.js'

keepTickShape(globalThis)

const session = new Session()
session.connect()
await session.post('Profiler.enable')
process.on('message', async ({ command }) => process.send(await session.post(`Profiler.${command}`)))

const [name, app] = process.argv.slice(2)
const { start } = await import(`../serving/${name}.mjs`)
process.send({ address: await start(app, name === 'routefn') })
process.on('disconnect', () => process.exit())
