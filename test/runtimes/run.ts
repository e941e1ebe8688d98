import { createHash, randomBytes } from 'node:crypto'
import { once } from 'node:events'
import { request } from 'node:http'
import { json as readJson } from 'node:stream/consumers'
import { gzipSync } from 'node:zlib'
import tap from 'tap'
import { bundle, caseFiles } from './bundle.js'
import { leftOut } from './left-out.js'
import { start } from './start.js'

// npm run test:runtimes -- [part of a runtime's name] [part of a file's name]
const [wantedRuntime = '', wantedFile = ''] = process.argv.slice(2)

const runCases = async (test, origin, exceptions) => {
  const totals = { cases: 0, assertions: 0, leftOut: 0 }
  for (const file of caseFiles.filter((name) => name.includes(wantedFile))) {
    const ofFile = exceptions.filter(([start]) => file.startsWith(start)).map(([, ...rest]) => rest)
    const whole = ofFile.find(([title]) => title === '')
    if (whole) {
      test.pass(file, { skip: whole[1] })
      continue
    }
    const response = await fetch(`${origin}/cases`, {
      method: 'POST',
      body: JSON.stringify({ file, leftOut: ofFile }),
    })
    const outcomes = await response.json()
    if (outcomes.length === 0) test.fail(`${file} has no cases`)
    for (const { title, assertions, failures, skipped } of outcomes) {
      totals[skipped ? 'leftOut' : 'cases']++
      totals.assertions += assertions
      const diagnostics = { failures: failures.slice(0, 3), at: null, stack: '' }
      test.ok(
        failures.length === 0,
        `${file}: ${title}`,
        failures.length > 0 ? diagnostics : { skip: skipped },
      )
    }
  }
  test.comment(JSON.stringify(totals))
}

/**
 * Sends a file with no closing boundary, and waits for the refusal. workerd closes the connection as it refuses, so
 * a client that went on writing could get EPIPE in place of the answer.
 */
const refusalOfUnfinished = async (url, size) => {
  const headers = { 'content-type': 'multipart/form-data; boundary=b', 'content-length': 2 * size }
  const upload = request(url, { method: 'POST', headers, agent: false })
  upload.write(`--b\r\nContent-Disposition: form-data; name="photo"; filename="a"\r\n\r\n${'a'.repeat(size)}`)
  const [response] = await once(upload, 'response')
  const problem = await readJson(response)
  upload.destroy()
  return problem
}

/** Tries what only the runtime's own HTTP server can show. */
const tryServer = async (test, origin, { isOnDisk, generatesCode, hasBuffer }) => {
  const post = (path, body, headers = {}) => fetch(origin + path, { method: 'POST', body, headers })
  const json = { 'content-type': 'application/json' }
  test.same(await (await fetch(`${origin}/abilities`)).json(), { generatesCode, hasBuffer })

  const note = JSON.stringify({ id: 1, tags: ['é'], extra: true })
  test.strictSame(
    await (await post('/notes?id=2', note, json)).json(),
    { id: 2, tags: ['é'] },
    'JSON is stripped',
  )
  const { errors } = await (await post('/notes?id=x', '{"id":1.5,"tags":[1]}', json)).json()
  test.same(
    errors.map(({ source, path }) => `${source} ${path}`),
    ['query id', 'body id', 'body tags[0]'],
  )
  const compressed = await post('/notes?id=2', gzipSync(note), { ...json, 'content-encoding': 'gzip' })
  test.equal(compressed.status, hasBuffer ? 200 : 415, 'gzip needs node:zlib')
  test.match(
    (await fetch(`${origin}/cookies`)).headers.getSetCookie(),
    [/^a=1/, /^b=2/],
    'each cookie has a line',
  )

  let received = ''
  for await (const chunk of (await fetch(`${origin}/ticks`)).body)
    if ((received += Buffer.from(chunk)).includes('data: 2')) break
  test.match(received, /data: 0\n\ndata: 1\n\n/, 'an endless stream arrives as it is written')

  const upload = (content) => {
    const form = new FormData()
    form.append('note', new Blob([note], { type: 'application/json' }))
    form.append('photo', new File([content], 'été.png'))
    return post('/photos', form)
  }
  const content = randomBytes(250_000)
  const digest = [...createHash('sha256').update(content).digest()]
  const expected = { note: { id: 1, tags: ['é'] }, name: 'été.png', digest, isOnDisk }
  test.strictSame(await (await upload(content)).json(), expected, 'an upload')
  if (isOnDisk)
    test.equal((await upload(randomBytes(300_001))).status, 200, 'memorySize does not bound a disk')
  else
    test.match(
      await refusalOfUnfinished(`${origin}/photos`, 300_001),
      { status: 413, detail: /300000 bytes/ },
      'the first byte past memorySize is refused',
    )
}

await bundle()
tap.jobs = 3
tap.setTimeout(300_000)

for (const [runtime, abilities] of Object.entries({
  workerd: { isOnDisk: false, generatesCode: false, hasBuffer: true },
  Deno: { isOnDisk: true, generatesCode: true, hasBuffer: true },
  Bun: { isOnDisk: true, generatesCode: true, hasBuffer: true },
  'Deno, with no right to the disk': { isOnDisk: false, generatesCode: true, hasBuffer: true },
  'workerd, with a bundle for browsers': { isOnDisk: false, generatesCode: false, hasBuffer: false },
})) {
  if (!runtime.includes(wantedRuntime)) continue
  tap.test(runtime, { buffered: true, timeout: 280_000 }, async (test) => {
    const origin = await start(test, runtime)
    await tryServer(test, origin, abilities)
    if (runtime in leftOut) await runCases(test, origin, leftOut[runtime])
  })
}
