import {
  compose,
  composing,
  guarding,
  isGuard,
  linkOf,
  markMaker,
  type Context,
  type Decorating,
  type Helper,
} from '../chain/index.js';
import { DecoratorError, fail } from '../errors/index.js';
import type { Subject } from '../target/index.js';
import { isThenable, show, type Fn } from '../util/index.js';
import { checkingFirst, type Check } from './async-check.js';
import { helper } from './hook.js';

function checkOf(hook: Fn): Check {
  const label = hook.name ? `the check ${hook.name}` : 'its check';

  function admit(answer: unknown, args: unknown[], { name }: Subject): unknown[] {
    if (answer === true) return args;
    const hint = answer === false ? '' : ` It gave ${describe(answer)}, and only true lets a call through.`;
    return fail('DENIED', name, `the call was denied by ${label}.${hint}`);
  }

  return {
    run(args, context) {
      const answer: unknown = hook(args, context);
      if (!isThenable(answer)) return admit(answer, args, context);
      return Promise.resolve(answer).then((late) => admit(late, args, context));
    },
    asyncError: (method) =>
      new DecoratorError(
        'INVALID_DECORATOR',
        `${method}: ${label} is async, but the method is sync. Declare the method \`async\`, or use a sync check.`,
      ),
  };
}

/** The message may reach whoever was refused, so it shows no value that the check gave by mistake, such as a token. */
const describe = (answer: unknown): string =>
  answer === undefined || answer === null ? show(answer) : `a value of type ${typeof answer}`;

/** Inside a factory of the user's, a guard would have no lock, and neither a cache nor `new` would know of it. */
function refuseIfHidden({ name }: Subject): void {
  const factory = composing.now?.factory;
  if (!factory || isGuard(factory)) return;
  const problem = `a factory (${show(factory)}) applies a guard by hand, which hides it from caches and locks. Set the guard itself, as in use(adminsOnly, logged), or put it in when().`;
  fail('INVALID_DECORATOR', name, problem);
}

const ADMITTED = Symbol();

function guardNew(decorators: readonly Decorating[], subject: Subject, args: unknown[]): void {
  const guards = decorators
    .flatMap((each) => each.standsFor?.() ?? each)
    .filter(({ factory }) => isGuard(factory));
  const result: unknown = compose(
    linkOf(() => ADMITTED),
    guards,
    subject,
  ).call.apply(undefined, args);
  if (result === ADMITTED) return;
  Promise.resolve(result).catch(() => {}); // No one waits for it now.
  const problem =
    'a guard is async, and `new` cannot wait for it. Use a sync check, or guard an async function that constructs.';
  fail('INVALID_DECORATOR', subject.name, problem);
}

/**
 * Lets a call through only if the check gives `true`, and otherwise refuses it with `DENIED`. It is locked, and no
 * `cache()` answers past it.
 *
 * @example
 * decorator([Accounts, 'closeAll']).set(guard(([user]) => user.isAdmin)).install();
 */
export function guard<Args = any[], Receiver = any>(
  check: (args: Args, context: Context<Receiver>) => boolean | PromiseLike<boolean>,
): Helper<Args, any, Receiver> {
  guarding.guardNew ??= guardNew;
  function factory(next: Fn, subject: Subject): Fn {
    refuseIfHidden(subject);
    return checkingFirst(checkOf(check), next, subject);
  }
  return helper('guard', check, factory, { locks: check, checks: 'guard' });
}
markMaker(guard);
