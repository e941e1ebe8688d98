import { mkdirSync, writeFileSync } from 'node:fs'
import { median, printTable, spread, whole } from '../report.mjs'
import { chartOf } from './harness/chart.mjs'
import { labels, plan, views } from './harness/plan.mjs'
import { roundOf } from './harness/round.mjs'

/** A row's figures by framework, one for each round. A share compares figures of the same turn. */
const figuresOf = ({ view, name, entries }, rounds) => {
  const baseline = entries.find(({ framework }) => framework === 'fastify').key
  const each = (read) =>
    Object.fromEntries(
      entries.map(({ framework, key }) => [framework, rounds.map((round) => read(round, key))]),
    )
  const medianOf = (figure) => (round, key) => median(round[key][figure])
  const shareOf = (figure) => (round, key) =>
    median(round[key][figure].map((value, turn) => value / round[baseline][figure][turn]))
  return {
    view,
    name,
    rates: each(medianOf('rates')),
    shares: each(shareOf('rates')),
    ...(view === 'defaults' && { p99s: each(medianOf('p99s')), p99Shares: each(shareOf('p99s')) }),
  }
}

const printTables = (figures) => {
  const frameworks = Object.keys(labels).filter((name) => figures.some(({ rates }) => name in rates))
  const others = frameworks.filter((name) => name !== 'fastify')
  const rowsIn = (wanted) => figures.filter(({ view }) => view === wanted)
  const cells = (names, values, digits) =>
    names.map((name) => (values[name] ? spread(values[name], digits) : ''))
  for (const [view, title] of Object.entries(views)) {
    printTable(
      `${title}, as a share of Fastify's requests per second`,
      ['Workload', 'Fastify, requests/s', ...others.map((name) => labels[name])],
      rowsIn(view).map(({ name, rates, shares }) => [
        name,
        whole(median(rates.fastify)),
        ...cells(others, shares),
      ]),
    )
  }
  printTable(
    'Latency at p99 with defaults, ms',
    ['Workload', ...frameworks.map((name) => labels[name]), 'routefn ÷ Fastify'],
    rowsIn('defaults').map(({ name, p99s, p99Shares }) => [
      name,
      ...cells(frameworks, p99s, median(p99s.fastify) < 0.5 ? 3 : 2),
      spread(p99Shares.routefn),
    ]),
  )
}

/** Only a full run replaces the manual's chart. */
const save = (figures, { isFull }) => {
  const chart = isFull ? 'docs/serving.svg' : 'bench/.scratch/serving.svg'
  const at = (path) => new URL(`../../${path}`, import.meta.url)
  mkdirSync(at('bench/.scratch'), { recursive: true })
  writeFileSync(at('bench/.scratch/serving.json'), JSON.stringify(figures))
  writeFileSync(at(chart), chartOf(figures))
  console.log(`\nThe chart is in ${chart}, and each round's figures are in bench/.scratch/serving.json.`)
}

export const run = async (options) => {
  const rows = plan(options)
  if (rows.length === 0) throw new Error(`No workload has "${options.only}" in its name.`)
  const rounds = []
  while (rounds.length < options.rounds) {
    const started = performance.now()
    rounds.push(await roundOf(rows, options))
    console.error(
      `Round ${rounds.length} of ${options.rounds} took ${whole((performance.now() - started) / 1000)} s.`,
    )
  }
  const figures = rows.map((row) => figuresOf(row, rounds))
  printTables(figures)
  save(figures, options)
}
