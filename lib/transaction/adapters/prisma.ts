import { checkOptions, type Rule } from '../../errors/index.js';
import { processWide } from '../../seams/index.js';
import { isString } from '../../util/index.js';
import { ISOLATIONS, type Adapter, type Isolation } from '../adapter.js';
import { reportingOn } from '../ambient/report.js';
import { invalid } from '../errors.js';
import { isNotPreparable } from '../failures.js';
import { adapterOf, type Database, type Job } from '../session/driver.js';
import { guardPool } from './connections.js';
import { checkDriver, databaseNamed, has, unknownDriver } from './shape.js';

interface Prisma<Tx> {
  // The last of its overloads, which is the one that inference reads.
  $transaction(work: (tx: Tx) => Promise<any>, options?: any): Promise<unknown>;
  $executeRawUnsafe(sql: string): PromiseLike<unknown>;
}

/** The options of `adapters.prisma()`. Each defaults to the client's `transactionOptions`. */
export interface PrismaOptions {
  /** Milliseconds that a method may run before its transaction is rolled back. */
  timeout?: number | undefined;
  /** Milliseconds that a call may wait for a connection. */
  maxWait?: number | undefined;
}

const LONGEST_MS = 2 ** 31 - 1;
/** Prisma Accelerate refuses more, unless the plan allows it. */
const LONGEST_REMOTE_MS = 15_000;
const MILLISECONDS: Rule = [
  (value) => typeof value === 'number' && value >= 1 && value <= LONGEST_MS,
  `milliseconds, from 1 to ${LONGEST_MS}`,
];

const LEVELS: Record<Isolation, string> = {
  'read uncommitted': 'ReadUncommitted',
  'read committed': 'ReadCommitted',
  'repeatable read': 'RepeatableRead',
  serializable: 'Serializable',
};

/** MySQL and SQLite are ended by statements of our own, which needs a driver that holds a plain connection. */
function databaseOf(provider: string, adapterName: string | undefined): Database {
  const database = provider === 'cockroachdb' ? 'postgresql' : databaseNamed('prisma', provider);
  if (database === 'mysql' && adapterName?.includes('planetscale')) return 'other';
  return database === 'sqlite' && !adapterName?.includes('better-sqlite3') ? 'other' : database;
}

const guarded = processWide('prisma adapters', new WeakSet<object>());

/** Guards the pool that `@prisma/adapter-pg` was given, or the one that it makes when it connects. */
function guardPoolOf(factory: any): void {
  if (!has(factory, 'connect') || guarded.has(factory)) return;
  guarded.add(factory);
  guardPool(factory.externalPool);
  const { connect } = factory;
  factory.connect = async (...args: unknown[]): Promise<unknown> => {
    const connected = await connect.apply(factory, args);
    guardPool(connected.underlyingDriver?.());
    return connected;
  };
}

/** The text of a raw query. Those of a model neither end a transaction nor change the schema. */
function sqlOf(model: string | undefined, args: any): string {
  const first = model ? '' : Array.isArray(args) ? args[0] : args;
  return isString(first) ? first : String(first?.sql ?? first);
}

async function execute(tx: Prisma<unknown>, sql: string): Promise<void> {
  try {
    await tx.$executeRawUnsafe(sql);
  } catch (error) {
    if (!isNotPreparable(error)) throw error;
    const fix = "Give PrismaMariaDb the option { useTextProtocol: true }, or use { nested: 'join' }.";
    throw invalid('adapters.prisma()', `MySQL cannot set a savepoint by a prepared statement. ${fix}`);
  }
}

function transact(
  client: any,
  database: Database,
  limits: PrismaOptions,
  job: Job<unknown>,
): Promise<unknown> {
  const { session, isolation } = job;
  const $allOperations = ({ model, args, query }: any): unknown =>
    session.watch(sqlOf(model, args), () => query(args));

  /** Prisma gives the connection back as soon as it has ended the transaction, whatever state that is in. */
  async function work(tx: any): Promise<void> {
    const query = (sql: string): PromiseLike<unknown> =>
      sql.startsWith('SELECT') ? tx.$queryRawUnsafe(sql) : tx.$executeRawUnsafe(sql);
    const hasSettings = database === 'mysql' || database === 'sqlite';
    try {
      await job.work(tx, query);
      await session.drain(); // One operation can be many statements.
      if (hasSettings) await query('COMMIT');
    } catch (error) {
      await session.drain();
      // A ROLLBACK that timed out while it waited behind a slow statement would never be sent.
      if (hasSettings || session.hasTimedOut)
        await job.hold(() => query(hasSettings ? 'ROLLBACK' : 'SELECT 1'));
      throw error;
    } finally {
      if (database === 'sqlite') await job.hold(() => query('BEGIN')); // For Prisma to end.
    }
  }

  const options = { ...limits, isolationLevel: isolation && LEVELS[isolation] };
  return client.$extends({ query: { $allOperations } }).$transaction(work, options);
}

/**
 * For a `PrismaClient`. Inside a transaction, `current()` is the transaction client.
 *
 * @example
 * const db = transactions(adapters.prisma(prisma, { timeout: 10_000 }));
 */
export function prisma<Client extends Prisma<any>>(
  client: Client,
  options: PrismaOptions = {},
): Adapter<Client, Client extends Prisma<infer Tx> ? Tx : never> {
  checkDriver(client, 'prisma', 'a PrismaClient of a SQL database', [
    '$transaction',
    '$extends',
    '$executeRawUnsafe',
  ]);
  checkOptions('adapters.prisma()', options, { timeout: MILLISECONDS, maxWait: MILLISECONDS });

  const {
    _activeProvider: provider,
    _engineConfig: config,
    _engine: engine,
    _originalClient: original = client, // The client is a Proxy of this one, which its extensions inherit from.
  } = client as any;
  if (!config) throw unknownDriver('prisma', 'its configuration is not found');
  const factory = config.adapter;
  const database = databaseOf(provider, factory?.adapterName);
  if (database === 'postgresql') guardPoolOf(factory);
  const timeout = options.timeout ?? config.transactionOptions?.timeout ?? 5000;
  const isRemote = config.accelerateUrl || /DataProxy|Accelerate/.test(engine?.name);
  // Prisma's own timeout would give the connection back before its settings are restored.
  const limits = {
    maxWait: options.maxWait,
    timeout: isRemote ? Math.max(timeout, LONGEST_REMOTE_MS) : LONGEST_MS,
  };
  return adapterOf<Client, any>({
    database,
    client,
    ambient: reportingOn(original, ['_request'], (request) => request.transaction?.kind === 'itx'),
    poolSize: factory?.config?.max,
    bareClient: database === 'sqlite' ? factory : undefined,
    defaultIsolation: ISOLATIONS.find((level) => LEVELS[level] === config.transactionOptions?.isolationLevel),
    timeout,
    execute,
    transaction: (job) => transact(client, database, limits, job),
  });
}
