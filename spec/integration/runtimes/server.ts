import { decorator } from 'decorator-registry';
import { transactions } from 'decorator-registry/transaction';
import { tour } from './tour.ts';

// Whether the runtime's AsyncLocalStorage keeps concurrent calls apart.
let opened = 0;
const db = transactions({ client: 'none', transaction: (work) => work(++opened) });
const service = { run: (ms) => new Promise((resolve) => setTimeout(resolve, ms)).then(() => db.current()) };
decorator([service, 'run']).set(db.transactional()).install();

Promise.all([tour(), service.run(5), service.run(1), db.current()]).then((all) =>
  console.log(JSON.stringify(all)),
);
