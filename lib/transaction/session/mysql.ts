import { isConflict, mysqlErrno } from '../failures.js';
import { MARK, type Dialect, type Query, type Send } from './dialect.js';

const NO_SUCH_SAVEPOINT = 1305;
const NOT_PREPARABLE = 1295;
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
  #mayHaveRolledBack = false;
  #isMarked = false;
  #mustRestore = false;
  #conflict: unknown;

  constructor(query: Query) {
    this.#query = query;
  }

  async prepare(readOnly: boolean, isolation: string | undefined): Promise<void> {
    // So that what follows a deadlock is not committed statement by statement.
    await this.#query('SET @autocommit_outside = @@autocommit, autocommit = 0');
    this.#mustRestore = true;
    if (readOnly) await this.#beginReadOnly(isolation);
    try {
      await this.#query(MARK);
      this.#isMarked = true;
    } catch (error) {
      // Prisma prepares every statement, which not every server allows here. `watch` sees all of Prisma's errors.
      if (mysqlErrno(error) !== NOT_PREPARABLE) throw error;
    }
  }

  /** The mode cannot change once a transaction has begun, and beginning again forgets the isolation level. */
  async #beginReadOnly(isolation: string | undefined): Promise<void> {
    if (isolation) {
      await this.#query('COMMIT AND NO CHAIN');
      await this.#query(`SET TRANSACTION ISOLATION LEVEL ${isolation}`);
    }
    await this.#query('START TRANSACTION READ ONLY');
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
      this.#mayHaveRolledBack ||= ran && !commits(sql) && (MAY_ROLL_BACK.includes(errno) || mayCommit(sql));
      throw error;
    } finally {
      this.hasCommittedPart ||= ran && commits(sql);
      this.#mayHaveCommitted ||= ran && mayCommit(sql);
    }
  }

  async check(): Promise<void> {
    if (this.#conflict) throw this.#conflict;
    if (!this.#isMarked) return;
    this.#isMarked = false;
    try {
      await this.#query(`RELEASE ${MARK}`);
    } catch (error) {
      const isExplained = this.hasCommittedPart || this.#mayHaveCommitted;
      if (mysqlErrno(error) !== NO_SUCH_SAVEPOINT || !isExplained) throw error;
      this.hasCommittedPart = true;
      if (this.#mayHaveRolledBack) throw error;
    }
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
