// A connection of pg or mysql2, whose statements pass through the session in whatever form they are sent.

import { errorMonitor } from 'node:events';
import { isFunction, isString, read, type Fn } from '../../util/index.js';
import type { Session } from '../session/session.js';
import { ignore } from './connections.js';
import { watchCommand, watchSubmittable } from './readers.js';
import { has } from './shape.js';

const SENDERS = /^(query|execute|batch|prepare|beginTransaction|commit|rollback|reset|changeUser)$/;
/** The pool knows a connection by its identity. */
const RETURNERS = /^(release|destroy|end|close)$/;
/** A `#field`, as it is written or as compilers lower it. A Proxy has none. */
const USES_PRIVATE_FIELD = /\.#|private/i;

/** `sqlOf` gets a sender's first argument, or else its name. */
interface Kind {
  readonly emits: boolean;
  sqlOf(first: any): string;
}

const sqlOf = (first: any): string => (isString(first) ? first : String(first?.text ?? first?.sql));

function sendWithCallback(sql: string, send: Fn, callback: Fn, session: Session): unknown {
  let result: unknown;
  let answers: unknown[];
  const sending = (): Promise<unknown> =>
    new Promise((resolve, reject) => {
      result = send((error: unknown, ...rest: unknown[]) =>
        error ? reject(error) : resolve((answers = rest)[0]),
      );
    });
  session.watch(sql, sending).then(
    () => callback(null, ...answers),
    (error) => callback(error),
  );
  return result;
}

function sendForEvents(sql: string, send: Fn, session: Session): unknown {
  session.checkOpen();
  const command = send();
  if (!has(command, 'once')) return command;
  watchCommand(command, session);
  const ended = new Promise((resolve, reject) => command.once('end', resolve).once(errorMonitor, reject));
  session.watch(sql, () => ended).catch(ignore);
  return command;
}

function senderOf(target: any, key: string, session: Session, kind: Kind): Fn {
  return (...args) => {
    const [first = key] = args;
    const send = (...more: unknown[]): any => target[key](...args, ...more);
    if (has(first, 'submit') || has(first, 'callback')) {
      session.checkOpen();
      watchSubmittable(first, session);
      return send();
    }
    const prepares = key === 'prepare';
    const sql = prepares ? '' : kind.sqlOf(first);
    const watchAnswer = (answer: any): unknown =>
      prepares && answer ? proxyOf(answer, session, { ...kind, sqlOf: () => sqlOf(first) }) : answer;
    if (isFunction(args.at(-1))) {
      const callback: Fn = args.pop();
      const told: Fn = (error, answer, ...rest) => callback(error, watchAnswer(answer), ...rest);
      return sendWithCallback(sql, send, told, session);
    }
    if (kind.emits) return sendForEvents(sql, send, session);
    const answer = session.watch(sql, send);
    return prepares ? answer.then(watchAnswer) : answer;
  };
}

function proxyOf<Target extends object>(target: Target, session: Session, kind: Kind): Target {
  return new Proxy(target, {
    set: (_, key, value) => Reflect.set(target, key, value),
    get(_, key) {
      const member = read(target, key);
      if (key === 'connection' && has(member, 'addCommand')) return watched(member as object, session, true);
      if (!isFunction(member) || !isString(key) || key === 'constructor') return member;
      if (SENDERS.test(key)) return senderOf(target, key, session, kind);
      if (RETURNERS.test(key)) return member.bind(target);
      if (!USES_PRIVATE_FIELD.test(String(member))) return member;
      return (...args: unknown[]): unknown => (session.checkOpen(), member.apply(target, args));
    },
  });
}

/** `emits` is for mysql2's own API, where a statement with no callback gives an emitter and not a promise. */
export const watched = <Connection extends object>(
  connection: Connection,
  session: Session,
  emits = false,
): Connection => proxyOf(connection, session, { emits, sqlOf });
