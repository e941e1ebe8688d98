import { left, right } from 'fp-ts/lib/Either.js'
import * as t from 'io-ts'
import { valuesReaderFor } from '../../http/body/urlencoded.js'
import type { Limits } from '../../http/message/limits.js'
import { type Codec, ioTs } from '../codec.js'
import type { Decoded } from '../decode/decode.js'
import { isCompound, segmentsOf } from './field-name.js'
import { defaultAccessor, locator } from './field-path.js'
import { emptyTree, insert, recordOf, type Accessor, valueOf } from './field-tree.js'
import { type Property, shapeOf } from '../reflect/shape.js'
import type { AnyRecord } from '../record.js'
import { quickRecordOf, type QuickRecord } from './text-record.js'
import { textDecoderFor, type TextSource } from './text.js'

/** One name and value of a query or a form. The value is text, or an uploaded file. */
export type Field = readonly [name: string, value: unknown]

type FieldsDecoder = (fields: readonly Field[]) => Decoded

/** The codec for a spec's record of codecs. */
export const objectOf = (codecs: Readonly<Record<string, Codec>>): Codec =>
  t.type(Object.fromEntries(Object.entries(codecs).map(([key, codec]) => [key, ioTs(codec)])))

/** `fieldsDecoderFor` with no short cut, for fields that are known not to be the usual ones. */
export const nestedDecoderFor = (
  codec: Codec,
  limits: Limits,
  source: TextSource = 'query',
): FieldsDecoder => {
  const decode = textDecoderFor(codec, source, limits)
  const locate = locator(codec, limits)
  return (fields) => {
    if (fields.length > limits.parameters)
      return left([{ path: '', expected: `at most ${limits.parameters} fields (limits.parameters)` }])
    const tree = emptyTree()
    for (const [name, value] of fields) {
      const located = locate(name)
      if (located && 'expected' in located) return left([located])
      if (located) insert(tree, located, value)
    }
    return decode(valueOf(tree) ?? {})
  }
}

/** The properties of a codec that can be bound name by name, with no tree. */
const flatPropertiesOf = (codec: Codec): readonly Property[] | undefined => {
  const shape = shapeOf(codec)
  const isFlat =
    shape._tag === 'Object' &&
    shape.unknownKeys !== 'refuse' &&
    shape.properties.every(({ required }) => required)
  return isFlat ? shape.properties : undefined
}

const recordFor = (properties: readonly Property[], source: TextSource, limits: Limits): QuickRecord =>
  quickRecordOf(
    properties.map(({ key, codec }) => ({ name: key, codec, decode: textDecoderFor(codec, source, limits) })),
  )

/** The usual form has each declared name at most once, no paths and no mistake, and needs no tree. */
const flatDecoder = (
  properties: readonly Property[],
  source: TextSource,
  limits: Limits,
  nested: FieldsDecoder,
): FieldsDecoder => {
  const positions = new Map(properties.map(({ key }, position) => [key, position]))
  const build = recordFor(properties, source, limits)
  return (fields) => {
    if (fields.length > limits.parameters) return nested(fields)
    const texts = new Array<unknown>(properties.length)
    for (const field of fields) {
      const position = positions.get(field[0])
      if (position === undefined ? isCompound(field[0]) : texts[position] !== undefined) return nested(fields)
      if (position !== undefined) texts[position] = field[1]
    }
    const record = build(texts)
    return record === undefined ? nested(fields) : right(record)
  }
}

/**
 * Binds a whole query or form to one codec, by names such as `address.city`, `address[city]`, `items[0].sku`
 * and `tag[]`. A name that leads to nothing declared is ignored.
 */
export const fieldsDecoderFor = (
  codec: Codec,
  limits: Limits,
  source: TextSource = 'query',
): FieldsDecoder => {
  const nested = nestedDecoderFor(codec, limits, source)
  const properties = flatPropertiesOf(codec)
  return properties ? flatDecoder(properties, source, limits, nested) : nested
}

/**
 * Decodes the query that begins at `from` straight from the URL, if it has each declared name at most once, no paths
 * and no mistake. Any other gives `undefined`, and is for `nestedDecoderFor`.
 */
export const usualQueryDecoderFor = (
  codec: Codec,
  limits: Limits,
): ((url: string, from: number) => AnyRecord | undefined) => {
  const properties = flatPropertiesOf(codec)
  if (properties === undefined) return () => undefined
  const names = properties.map(({ key }) => key)
  const read = valuesReaderFor(names, limits.parameters, (name) => !isCompound(name))
  const build = recordFor(properties, 'query', limits)
  return (url, from) => {
    const texts = read(url, from)
    return texts && build(texts)
  }
}

/** Whether a field of this name would reach the codec. */
export const declaresField = (codec: Codec, limits: Limits): ((name: string) => boolean) => {
  let locate: ReturnType<typeof locator> | undefined
  return (name) => (locate ??= locator(codec, limits))(name) !== undefined
}

/** The fields as nested text, for showing a form again. Whatever is past a limit is left out. */
export const submittedValues = (fields: readonly Field[], limits: Limits): Record<string, unknown> => {
  const accessorOf = (segment: string, level: number): Accessor => {
    const accessor = defaultAccessor(segment)
    // A large number is taken for a key, as in `quantity[1042]`.
    const isKey = level === 0 || (accessor._tag === 'Index' && accessor.index > limits.arrayIndex)
    return isKey ? { _tag: 'Key', key: segment } : accessor
  }
  const tree = emptyTree()
  for (const [name, value] of fields.slice(0, limits.parameters)) {
    const segments = segmentsOf(name, limits.depth)
    if (segments.length <= limits.depth && !segments.includes('__proto__'))
      insert(tree, segments.map(accessorOf), value)
  }
  return recordOf(tree)
}
