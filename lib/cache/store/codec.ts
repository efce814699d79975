import { defaultStringifyOperations, DevalueError, parse, stringify } from 'devalue';
import { DecoratorError, type Subject } from '../../index.js';
import { realObject } from '../../seams/index.js';
import { classOf, isFunction, isObject, lineage, obtain, read, show } from '../../util/index.js';
import { bytesOf, isBuiltIn } from '../key/built-ins.js';
import { IN_MEMORY } from '../key/in-memory.js';
import { textOf, type KeyRules } from '../key/text.js';
import { invalid } from '../options.js';
import { describe } from './keys.js';

/** devalue would store a view's whole buffer, and with it whatever else is in there. */
const viewInfo: typeof defaultStringifyOperations.viewInfo = (view) => {
  const info = defaultStringifyOperations.viewInfo(view);
  if (info.byteLength === info.bufferByteLength) return info;
  return { ...info, buffer: bytesOf(view).slice().buffer, byteOffset: 0, bufferByteLength: info.byteLength };
};

/** Why instances with this prototype could not be made again from their fields, if that can be seen. */
function obstacleIn(prototype: object): string | undefined {
  for (const type of lineage(prototype).slice(0, -1).map(classOf)) {
    if (type && isBuiltIn(type)) return `the contents of the built-in ${type.name}`;
    if (type && Function.prototype.toString.call(type).includes('this.#'))
      return `the private members of ${type.name}`;
  }
  return undefined;
}

function refusal({ name }: Subject, cause: unknown): DecoratorError {
  const value: unknown = cause instanceof DevalueError ? read(cause, 'value') : undefined;
  const prototype = isObject(value) && Object.getPrototypeOf(value);
  const fix =
    prototype && prototype !== Object.prototype && !obstacleIn(prototype)
      ? `It holds ${describe(value as object)}: add that class to the cache's \`classes\`. Return plain data in its place only if nothing needs the class, as a serializer may.`
      : "Return plain data and instances of the cache's `classes`, with no function, symbol or Buffer in them.";
  const problem = `the result would not come back from the store as it is. ${fix}`;
  return new DecoratorError('INVALID_ARGUMENT', `${name}: ${problem}`, { cause });
}

/** Turns results into text and back: plain data, and the instances of some classes. */
export class Codec {
  /** By the name of their type in the text. A reader that does not know a type fails, which is a miss. */
  readonly #prototypes = new Map<string, object>();

  /** Throws for a class whose instances would not come back whole. */
  constructor(classes: readonly unknown[]) {
    for (const [index, type] of Array.from(classes, realObject).entries()) {
      if (!isFunction(type) || !isObject(type.prototype) || !type.name)
        invalid(`\`classes[${index}]\` is ${show(type)}, not a named class. Look for a circular import.`);
      const { name, prototype } = type;
      const obstacle = obstacleIn(prototype);
      if (obstacle)
        invalid(`\`classes\` has ${name}, but a store cannot hold ${obstacle}. Use public fields.`);
      if (obtain(this.#prototypes, `class ${encodeURIComponent(name)}`, () => prototype) !== prototype)
        invalid(`\`classes\` has two classes named ${name}, and a store knows them by name. Rename one.`);
    }
  }

  /** Throws unless the result would come back as it is. */
  encode(result: unknown, subject: Subject): string {
    const reducers = this.#byType(
      (value, type) => value && Object.getPrototypeOf(value) === type && { ...value },
    );
    const listed = [...this.#prototypes.values()];
    const fieldsOf: KeyRules['fieldsOf'] = (value) =>
      listed.includes(Object.getPrototypeOf(value)) ? { ...value } : undefined;
    const keyOf = (value: unknown): string => textOf([value], { ...IN_MEMORY, identify: describe, fieldsOf });
    let cause: unknown;
    try {
      const text = stringify(result, reducers, { operations: { viewInfo } });
      // devalue refuses much, but silently turns a Buffer or a subclass of Map into its base class.
      if (keyOf(this.#parse(text)) === keyOf(result)) return text;
    } catch (error) {
      cause = error;
    }
    throw refusal(subject, cause);
  }

  /** The value in a box, or nothing if it is corrupt or has a class that is not listed. */
  decode(text: string): [unknown] | undefined {
    try {
      return [this.#parse(text)];
    } catch {
      return undefined;
    }
  }

  #parse(text: string): unknown {
    const instances = new Map<unknown, object>();
    const revivers = this.#byType((fields, type) => (instances.set(fields, type), fields));
    const value: unknown = parse(text, revivers);
    // Only now: on a cycle, a reviver gets the object before its last fields, which would then meet setters.
    for (const [fields, type] of instances) Object.setPrototypeOf(fields, type);
    return value;
  }

  #byType(convert: (value: unknown, type: object) => unknown): Record<string, (value: unknown) => unknown> {
    const types = [...this.#prototypes];
    return Object.fromEntries(types.map(([name, type]) => [name, (value) => convert(value, type)]));
  }
}
