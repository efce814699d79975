// Stands between a driver and its server, and breaks the network when a chosen statement passes.

import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { HOST } from './servers.ts';

const ignore = () => {};

export async function startRelay(port) {
  const sockets = new Set();
  let trap;

  const relay = createServer({ noDelay: true }, (driver) => {
    const server = connect({ port, host: HOST, noDelay: true });
    const link = { driver, server, onAnswer: (chunk) => driver.write(chunk) };
    for (const socket of [driver, server]) {
      sockets.add(socket.on('error', ignore).on('close', () => sockets.delete(socket)));
    }
    driver.on('close', () => server.end());
    server.on('close', () => driver.end(link.last));
    server.on('data', (chunk) => link.onAnswer(chunk));
    driver.on('data', (chunk) => {
      if (trap?.pattern.test(chunk.toString('latin1'))) trap.spring(link);
      if (!driver.destroyed) server.write(chunk);
    });
  });
  await once(relay.listen(0, HOST), 'listening');

  /** Resolves, with what `action` gives, when the next statement that matches comes by. */
  const on = (pattern, action) =>
    new Promise((resolve) => {
      trap = { pattern, spring: (link) => ((trap = undefined), resolve(action(link))) };
    });

  return {
    port: relay.address().port,
    /** The connection breaks before the statement gets there. */
    cut: (pattern) => on(pattern, ({ driver }) => void driver.destroy()),
    /** The server runs the statement, and the connection breaks before its answer gets back. */
    loseAnswer: (pattern) => on(pattern, (link) => void (link.onAnswer = () => link.driver.destroy())),
    /** Answers wait from this statement on, until the function that this gives is called. */
    stall: (pattern) => on(pattern, ({ server }) => (server.pause(), () => server.resume())),
    /** Answers wait until the server ends the connection, and then arrive in one piece. */
    holdUntilEnd: (pattern) =>
      on(pattern, (link) => {
        link.last = Buffer.alloc(0);
        link.onAnswer = (chunk) => (link.last = Buffer.concat([link.last, chunk]));
      }),
    close() {
      for (const socket of sockets) socket.destroy();
      return once(relay.close(), 'close');
    },
  };
}
