import { DecoratorError, fail } from '../errors/index.js';
import { isClass, lineage, show } from '../util/index.js';

export const PROVIDE_IT = 'Provide it with container.bind(), singleton() or use().';

/** A class without a constructor hands its arguments on to its base class. Only its source text shows that. */
const declaresConstructor = (type: object): boolean =>
  !isClass(type) || /\bconstructor\s*\(/.test(String(type));

/** A new instance, made without arguments. */
export function construct(type: Function): unknown {
  const problem = 'it cannot be constructed without arguments';
  if (type.length || !type.prototype) fail('UNRESOLVED', show(type), `${problem}. ${PROVIDE_IT}`);
  try {
    return Reflect.construct(type, []);
  } catch (cause) {
    // A base class may do well without the arguments that it declares, as EventEmitter does. So it is tried.
    const base = lineage(type).find(declaresConstructor) as Function;
    if (!base.length) throw cause;
    throw new DecoratorError('UNRESOLVED', `${show(type)}: ${problem} for ${show(base)}. ${PROVIDE_IT}`, {
      cause,
    });
  }
}
