// npm run bench -- [section...] [options]. docs/benchmarks.md describes both.
import { cpus } from 'node:os'
import { parseArgs } from 'node:util'

const sections = ['serving', 'profile', 'compiling', 'editing', 'scale', 'sockets', 'blocking', 'comparison']

const defaults = {
  rounds: '5',
  seconds: '2',
  warm: '1.3',
  peers: 'hono,elysia,effect,ts-rest',
  only: '',
  routes: '',
}

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: Object.fromEntries(
    Object.entries(defaults).map(([name, value]) => [name, { type: 'string', default: value }]),
  ),
})
const lengths = ['rounds', 'seconds', 'warm']
const options = {
  ...Object.fromEntries(lengths.map((name) => [name, Number(values[name])])),
  peers: values.peers.split(',').filter(Boolean),
  only: values.only,
  routes: values.routes === '' ? undefined : values.routes.split(',').map(Number),
  isFull:
    lengths.every((name) => Number(values[name]) >= Number(defaults[name])) &&
    ['peers', 'only'].every((name) => values[name] === defaults[name]),
}

const unknown = positionals.find((name) => !sections.includes(name))
if (unknown !== undefined)
  throw new Error(`There is no section "${unknown}". Choose from ${sections.join(', ')}.`)

console.log(`Node ${process.version}, ${cpus().length} cores of ${cpus()[0].model}`)
for (const section of positionals.length > 0 ? positionals : sections) {
  const { run } = await import(`./${section}/run.mjs`)
  await run(options)
}
