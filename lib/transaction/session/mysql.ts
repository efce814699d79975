import { isConflict, isNotPreparable, mysqlErrno } from '../failures.js';
import { MARK, type Dialect, type Query, type Send } from './dialect.js';

const NO_SUCH_SAVEPOINT = 1305;
/** A syntax error, and a write in a read-only transaction: both come before the implicit commit. */
const NEVER_RAN = [1064, 1792];
/** A lock timeout and a full lock table, which can roll back as a deadlock does. */
const MAY_ROLL_BACK = [1205, 1206];

/** Statements that commit what came before them. */
const COMMITS =
  /\b(?:(?:create|drop)(?!\s+(?:or\s+replace\s+)?temporary|\s+prepare)|alter|rename|truncate|grant|revoke|analyze|check|optimize|repair|flush|lock|begin|beginTransaction|start|commit)\b/;
/** Statements that run others, which may. */
const MAY_COMMIT = /\b(?:call|execute|set\s+(?:session\s+|@@)?(?:autocommit|statement|password))\b/;
const TEXTS_AND_COMMENTS =
  /'[^'\\]*(?:\\.[^'\\]*)*'|"[^"\\]*(?:\\.[^"\\]*)*"|`[^`]*`|\/\*!\d*|\/\*.*?\*\/|(?:--\s|#)[^\n]*/gs;

/** A test of whether any statement in the SQL starts with these words. */
function startsWith(words: RegExp): (sql: string) => boolean {
  const anywhere = new RegExp(words, 'i');
  const first = new RegExp(String.raw`(?:^|;)\s*${words.source}`, 'i');
  return (sql) => anywhere.test(sql) && first.test(sql.replace(TEXTS_AND_COMMENTS, ' '));
}

const commits = startsWith(COMMITS);
const mayCommit = startsWith(MAY_COMMIT);

/**
 * At a deadlock, MySQL rolls the whole transaction back and goes on without one. At a schema change, it commits
 * and goes on. Either way the mark is gone, so only the statements tell which of the two it was.
 */
export class Mysql implements Dialect {
  hasCommittedPart = false;

  readonly #query: Query;
  #mayHaveCommitted = false;
  /** An error after which the transaction may be gone. */
  #possibleRollback: unknown;
  #isMarked = false;
  #mustRestore = false;
  /** The mark can be released only once. */
  #checked: Promise<void> | undefined;
  #conflict: unknown;

  constructor(query: Query) {
    this.#query = query;
  }

  async prepare(readOnly: boolean, isolation: string | undefined): Promise<void> {
    // So that what follows a deadlock is not committed statement by statement.
    await this.#query('SET @autocommit_outside = @@autocommit, autocommit = 0');
    this.#mustRestore = true;
    if (readOnly) await this.#beginReadOnly(isolation);
    this.#isMarked = await this.#tryQuery(MARK);
  }

  /** The mode cannot change once a transaction has begun, and beginning again forgets the isolation level. */
  async #beginReadOnly(isolation: string | undefined): Promise<void> {
    await this.#query('COMMIT AND NO CHAIN');
    await this.#query(`SET TRANSACTION READ ONLY${isolation ? `, ISOLATION LEVEL ${isolation}` : ''}`);
    await this.#tryQuery('START TRANSACTION'); // Otherwise the next statement starts it, as `autocommit` is off.
  }

  /** False if the driver prepares every statement, as Prisma does, and the server does not allow that for this one. */
  async #tryQuery(sql: string): Promise<boolean> {
    try {
      await this.#query(sql);
      return true;
    } catch (error) {
      if (isNotPreparable(error)) return false;
      throw error;
    }
  }

  async watch(sql: string, send: Send): Promise<unknown> {
    let ran = true;
    try {
      return await send();
    } catch (error) {
      if (isConflict(error)) this.#conflict ??= error;
      const errno = mysqlErrno(error);
      ran = !NEVER_RAN.includes(errno);
      // A procedure's error handler often has a ROLLBACK.
      if (ran && !commits(sql) && (MAY_ROLL_BACK.includes(errno) || mayCommit(sql)))
        this.#possibleRollback ??= error;
      throw error;
    } finally {
      this.hasCommittedPart ||= ran && commits(sql);
      this.#mayHaveCommitted ||= ran && mayCommit(sql);
    }
  }

  check(): Promise<void> {
    return (this.#checked ??= this.#check());
  }

  async #check(): Promise<void> {
    if (this.#conflict) throw this.#conflict;
    if (!this.#isMarked) return this.#assumeTheWorst();
    try {
      await this.#query(`RELEASE ${MARK}`);
    } catch (error) {
      const isExplained = this.hasCommittedPart || this.#mayHaveCommitted;
      if (mysqlErrno(error) !== NO_SUCH_SAVEPOINT || !isExplained) throw error;
      this.hasCommittedPart = true;
      if (this.#possibleRollback) throw error;
    }
  }

  /** Without the mark, there is no way to ask what has happened. */
  async #assumeTheWorst(): Promise<void> {
    this.hasCommittedPart ||= this.#mayHaveCommitted;
    if (this.#possibleRollback) throw this.#possibleRollback;
    await this.#query('SELECT 1'); // A COMMIT on a dead connection would leave the outcome unknown.
  }

  /** Finds out whether a procedure has committed. */
  async abandon(): Promise<void> {
    if (this.#mayHaveCommitted) await this.check();
  }

  async restore(): Promise<void> {
    if (this.#mustRestore) await this.#query('SET autocommit = @autocommit_outside');
    this.#mustRestore = false;
  }
}
