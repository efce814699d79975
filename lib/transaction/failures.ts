// Reads what a driver's error means, however an ORM has wrapped it.

import { isObject, isString } from '../util/index.js';
import { hasCode, isSwallowed } from './errors.js';

type Fields = Readonly<Record<string, unknown>>;

/** drizzle has `cause`, Sequelize `parent`, TypeORM `driverError`, and Prisma `meta.driverAdapterError.cause`. */
const WRAPPED = ['cause', 'parent', 'driverError', 'meta', 'driverAdapterError'];

/** Prisma 6 has the database's code in `meta` after a raw query, and otherwise in the message alone. */
function originalCodeOf({ name, code, meta, message }: Fields): unknown {
  if (code === 'P2010') return (meta as Fields | undefined)?.code;
  if (name !== 'PrismaClientUnknownRequestError') return undefined;
  return /(?:Postgres|Mysql)Error \{ code: "?(\w+)/.exec(String(message))?.[1];
}

/** The error and all that it wraps. What the library has given its verdict on is left closed. */
function layersOf(error: unknown): Fields[] {
  const found = new Set([error]);
  const layers: Fields[] = [];
  for (const each of found) {
    if (!isObject(each) || isSwallowed(each) || hasCode(each, 'TRANSACTION_UNKNOWN')) continue;
    layers.push(each as Fields, { originalCode: originalCodeOf(each as Fields) });
    for (const key of WRAPPED) found.add((each as Fields)[key]);
  }
  return layers;
}

const stringsIn = (error: unknown, ...keys: string[]): string[] =>
  layersOf(error).flatMap((layer) => keys.map((key) => layer[key]).filter(isString));

const codesOf = (error: unknown): string[] => stringsIn(error, 'code', 'originalCode');

const mentions = (error: unknown, pattern: RegExp): boolean =>
  stringsIn(error, 'code', 'originalCode', 'message').some((text) => pattern.test(text));

/** MySQL's number for the error, or 0. Prisma keeps it as text. */
export function mysqlErrno(error: unknown): number {
  for (const { errno, sqlState, kind, originalCode } of layersOf(error)) {
    if (sqlState && typeof errno === 'number') return errno;
    if (kind === 'mysql' || /^(\d{4}|45\d{3})$/.test(String(originalCode))) return Number(originalCode);
  }
  return 0;
}

/** A serialization failure or a deadlock: the work was undone, and may well succeed if it runs again. */
export const isConflict = (error: unknown): boolean =>
  codesOf(error).some((code) => ['40001', '40P01', 'P2034', 'ER_LOCK_DEADLOCK'].includes(code)) ||
  [1213, 1020].includes(mysqlErrno(error)) ||
  mentions(error, /querying the database: (db error: )?ERROR: deadlock detected/); // Prisma 6, at COMMIT

/** MySQL does not allow this statement to be prepared. MariaDB does. */
export const isNotPreparable = (error: unknown): boolean => mysqlErrno(error) === 1295;

/** The driver stopped waiting. The statement may still be running, or may never have been sent. */
export const isTimeout = (error: unknown): boolean =>
  mentions(error, /Query read timeout|^PROTOCOL_SEQUENCE_TIMEOUT$/);

/** SQLite refused a write, or a write lock, on a connection that only reads. */
export const isReadOnly = (error: unknown): boolean =>
  mentions(error, /attempt to write a readonly database/);

/** A SQLSTATE, a code of SQLite, or one of Prisma's for a constraint or a conflict. */
const SERVER_CODE = /^(\d[\dA-Z]|P0|XX|HV|F0)[\dA-Z]{3}$|^(ERR_)?SQLITE_|^P20(0\d|34)$/;
/** At COMMIT, Prisma 6 keeps nothing else of PostgreSQL's error. */
const SERVER_MESSAGE = /querying the database: (db error: )?ERROR: /;
/** What PostgreSQL says as it ends a connection, which it may do after it has committed. */
const PARTING_CODE = /^(08...|57P0.|40003)$/;
/** The same for MySQL: a shutdown, an aborted connection, network errors, and kills. */
const PARTING_ERRNOS = [1053, 1152, 1158, 1159, 1160, 1161, 1317, 1927, 3169, 4031];

function isParting(error: unknown): boolean {
  return (
    codesOf(error).some((code) => PARTING_CODE.test(code)) ||
    PARTING_ERRNOS.includes(mysqlErrno(error)) ||
    layersOf(error).some(
      ({ severity, fatal }) => fatal === true || severity === 'FATAL' || severity === 'PANIC',
    )
  );
}

/** The server answered, and said no. */
export function isRefusal(error: unknown): boolean {
  if (isParting(error)) return false;
  const errno = mysqlErrno(error);
  // Numbers outside these ranges are the client's own, such as 45009 for a socket that closed.
  if (errno) return (errno >= 1000 && errno < 2000) || (errno >= 3000 && errno < 5000);
  return codesOf(error).some((code) => SERVER_CODE.test(code)) || mentions(error, SERVER_MESSAGE);
}

const LOST =
  /^(ECONN|EPIPE|ESOCKET|ETIME|EHOST|ENET|CONNECTION_|PROTOCOL_)|(connection|socket).*(terminated|closed|lost|ended|error|hang up)|timeout|timed out/i;

/** The connection broke or timed out, as far as an error of any driver can show that. */
export const isConnectionLost = (error: unknown): boolean => isParting(error) || mentions(error, LOST);
