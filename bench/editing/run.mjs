// How long an editor waits for a completion after an edit.
import assert from 'node:assert/strict'
import { cpSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout } from 'node:timers/promises'
import { compilerOptionsFor, root, writeProject } from '../compiling/project.mjs'
import { printTable, spread, whole } from '../report.mjs'
import { cursor, frameworks, projectOf } from './projects.mjs'
import { startTsserver } from './tsserver.mjs'

const labels = { routefn: 'routefn', hono: 'Hono' }
const probes = {
  handler: 'In a handler, the fields of the body',
  route: 'On the client, a route',
  response: 'On the client, the fields of a response',
}

const pauseMilliseconds = 250

const withoutCursor = (source) => source.replace(cursor, '')

const positionIn = (source) => {
  const lines = source.slice(0, source.indexOf(cursor)).split('\n')
  return { line: lines.length, offset: lines.at(-1).length + 1 }
}

const openEditor = (name, size) => {
  let revision = 0
  const edited = (probe) => projectOf(frameworks[name], { size, revision: revision++, probe })
  const saved = Object.entries(edited('handler').files).map(([path, source]) => [path, withoutCursor(source)])
  const folder = writeProject(Object.fromEntries(saved), { ...compilerOptionsFor(name), paths: undefined })
  // As its users have it, and as Hono is. An editor does more for files outside node_modules.
  for (const part of ['package.json', 'dist'])
    cpSync(join(root, part), join(folder, 'node_modules/routefn', part), { recursive: true })
  const { ask, stop } = startTsserver()

  /** Milliseconds from sending an edit to having the completion. */
  const complete = async (probe) => {
    const { files, open, lists } = edited(probe)
    const openFiles = open.map((path) => ({
      file: join(folder, path),
      fileContent: withoutCursor(files[path]),
    }))
    const typedIn = open.find((path) => files[path].includes(cursor))
    // A server collects garbage and compiles on after its answer, which would count against the next to be timed.
    await setTimeout(pauseMilliseconds)
    const started = performance.now()
    await ask('updateOpen', { openFiles })
    const { entries } = await ask('completionInfo', {
      file: join(folder, typedIn),
      ...positionIn(files[typedIn]),
    })
    const elapsed = performance.now() - started
    const listed = entries.map((entry) => entry.name)
    assert.ok(listed.includes(lists), `${name}, ${probe}: ${lists} is not among ${listed.slice(0, 20)}`)
    return elapsed
  }

  const close = async () => {
    await stop()
    rmSync(folder, { recursive: true })
  }
  return { complete, close, times: Object.fromEntries(Object.keys(probes).map((probe) => [probe, []])) }
}

const measure = async (names, size, rounds) => {
  const editors = names.map((name) => openEditor(name, size))
  try {
    // The first completions load the project and warm the server, and are not counted.
    for (const { complete } of editors) for (let count = 0; count < 3; count++) await complete('handler')
    for (const probe of Object.keys(probes)) {
      // A completion in a handler is so short that one garbage collection doubles it, so it is repeated more.
      for (let round = 0; round < (probe === 'handler' ? 15 * rounds : rounds); round++)
        for (const { complete, times } of editors) times[probe].push(await complete(probe))
    }
  } finally {
    await Promise.all(editors.map(({ close }) => close()))
  }
  printTable(
    `A completion after an edit, with ${whole(size)} routes, ms`,
    ['Completion', ...names.map((name) => labels[name])],
    Object.entries(probes).map(([probe, title]) => [
      title,
      ...editors.map(({ times }) => spread(times[probe], 0)),
    ]),
  )
}

export const run = async ({ rounds, peers, routes = [1000] }) => {
  const names = Object.keys(frameworks).filter((name) => name === 'routefn' || peers.includes(name))
  for (const size of routes) await measure(names, size, Math.min(rounds, 3))
}
