// What each server does with the body of a POST, step by step, with no HTTP around it.
import assert from 'node:assert/strict'
import { createRequire } from 'node:module'
import Ajv from 'ajv'
import fastJson from 'fast-json-stringify'
import { decoderFor } from '../../dist/esm/codec/decode/decode.js'
import { serializerFor } from '../../dist/esm/codec/encode/serialize.js'
import { jsonConverter } from '../../dist/esm/formats/json.js'
import { defaultLimits } from '../../dist/esm/http/message/limits.js'
import { printTable, spread } from '../report.mjs'
import { Order as schema } from '../serving/fastify.mjs'
import { Order as codec } from '../serving/routefn.mjs'
import { orderOf } from '../serving/workloads.mjs'

const secureJson = createRequire(import.meta.resolve('fastify'))('secure-json-parse')
const repeats = 20_000

const stepsFor = (text) => {
  const order = JSON.parse(text)
  const validate = new Ajv({ coerceTypes: 'array', useDefaults: true, removeAdditional: true }).compile(
    schema,
  )
  const decode = decoderFor(codec)
  const context = { limits: defaultLimits }
  // Counting the bytes, as a server must, flattens a string that was joined from pieces.
  const writing = (serialize) => () => Buffer.byteLength(serialize(order))
  return [
    {
      name: 'Parse, and guard against pollution',
      gives: order,
      runs: [() => JSON.parse(text), () => secureJson.parse(text), () => jsonConverter.read(text, context)],
    },
    {
      name: 'Validate',
      gives: true,
      runs: [undefined, () => validate(order), () => decode(order)._tag === 'Right'],
    },
    {
      name: 'Serialise',
      gives: Buffer.byteLength(text),
      runs: [JSON.stringify, fastJson(schema), serializerFor(codec)].map(writing),
    },
  ]
}

const microsecondsOf = (run, gives) => {
  let result
  const started = performance.now()
  for (let count = 0; count < repeats; count++) result = run()
  const elapsed = performance.now() - started
  assert.deepEqual(result, gives)
  return (1000 * elapsed) / repeats
}

export const printBodySteps = ({ rounds }) => {
  const rows = stepsFor(JSON.stringify(orderOf(20))).map(({ name, gives, runs }) => {
    const round = () => runs.map((run) => run && microsecondsOf(run, gives))
    // The first round only warms.
    const [, ...times] = Array.from({ length: rounds + 1 }, round)
    const cell = (column) =>
      spread(
        times.map((each) => each[column]),
        1,
      )
    return [name, ...runs.map((run, column) => (run ? cell(column) : ''))]
  })
  printTable('The steps of a 20-item order, µs', ['Step', '`JSON` alone', 'Fastify', 'routefn'], rows)
}
