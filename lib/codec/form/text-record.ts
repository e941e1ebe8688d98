import type { Codec } from '../codec.js'
import type { Decoded } from '../decode/decode.js'
import { hasEffects } from '../decode/pending.js'
import { generate, quote } from '../generate.js'
import { type AnyRecord, isBuiltInKey } from '../record.js'
import { shapeOf } from '../reflect/shape.js'
import { toBoolean, toInt } from './text-scalar.js'

export interface TextField {
  readonly name: string
  readonly decode: (text: unknown) => Decoded
  /** What `decode` decodes. With it, the commonest codecs are read in place. */
  readonly codec?: Codec | undefined
  /** Where its text stands in a record of texts. Without it, the texts are a list in the order of the fields. */
  readonly key?: string
}

/** Gives undefined if a text is refused or no code can be generated. The caller then decodes field by field. */
export type QuickRecord = (texts: object) => AnyRecord | undefined

/** For each shape that is read in place: the function that converts its text, and the type that this must give. */
const conversions: Readonly<Record<string, readonly [convert: string, type: string]>> = {
  String: ['', 'string'],
  Int: ['toInt', 'number'],
  Boolean: ['toBoolean', 'boolean'],
}

const decodeStatements = ({ codec, key }: TextField, at: number): readonly string[] => {
  const [text, field] = [`text${at}`, `field${at}`]
  const [convert, type] = (codec && conversions[shapeOf(codec)._tag]) ?? []
  const inPlace = `typeof ${text} === 'string' && typeof (${field} = ${convert}(${text})) === '${type}'`
  return [
    `const ${text} = value[${key === undefined ? at : quote(key)}]; let ${field};`,
    `if (!(${type === undefined ? false : inPlace})) {`,
    // A record may have a list there, or inherit something.
    key === undefined ? '' : `if (typeof ${text} !== 'string' && ${text} !== undefined) return;`,
    `const decoded = decode${at}(${text}); if (decoded._tag !== 'Right') return; ${field} = decoded.right; }`,
  ]
}

/** From texts to the record of their decoded values, without those that are undefined. */
export const quickRecordOf = (fields: readonly TextField[]): QuickRecord => {
  if (fields.some(({ name, decode }) => isBuiltInKey(name) || hasEffects in decode)) return () => undefined
  const generated = generate<AnyRecord | undefined>(
    { toInt, toBoolean, decode: fields.map(({ decode }) => decode) },
    [
      ...fields.flatMap(decodeStatements),
      `if (${[true, ...fields.map((_, at) => `field${at} !== undefined`)].join(' && ')})`,
      `return { ${fields.map(({ name }, at) => `${quote(name)}: field${at}`).join(', ')} };`,
      'const record = {};',
      ...fields.map(({ name }, at) => `if (field${at} !== undefined) record[${quote(name)}] = field${at};`),
      'return record;',
    ],
  )
  return generated ?? (() => undefined)
}
