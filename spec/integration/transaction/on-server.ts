import { conformance } from '../../transaction/conformance.ts';

/** Runs the conformance suite on each driver of a server. */
export function conformanceOn(server, { POOLED, BARE }) {
  const { database, aborting, breaking } = server;
  for (const [name, connect] of Object.entries({ ...POOLED, ...BARE })) {
    async function open() {
      const config = await server.createDatabase();
      const rival = () => server.rival(config.database);
      return { ...(await connect({ ...config, max: 10 })), aborting, breaking, rival };
    }
    conformance(name, open, { database, bare: name in BARE, hasOptions: true });
  }
}
