import { once } from 'node:events';
import { createServer, type IncomingMessage, type Server } from 'node:http';
import { json } from 'node:stream/consumers';
import { DecoratorError } from 'decorator-registry';
import { ValidationError } from 'decorator-registry/validate';
import { Admin, asUser } from './pricing.js';
import { Catalog, Orders } from './shop.js';
import { Refusal, userOf, type User } from './users.js';

const catalog = new Catalog();
const orders = new Orders(catalog);
const admin = new Admin();

/** `any`, as from `JSON.parse`. The methods' `validate` checks it. */
const bodyOf = (request: IncomingMessage): Promise<any> =>
  json(request).catch(() => Promise.reject(new Refusal(400, 'Send JSON.')));

async function route(user: User, request: IncomingMessage): Promise<unknown> {
  const [, resource, id = ''] = request.url!.split('/');
  switch (`${request.method} /${resource}`) {
    case 'GET /products':
      return catalog.find(user.tenant, id);
    case 'PUT /products':
      return catalog.save(user, id, await bodyOf(request));
    case 'POST /orders':
      return orders.place(user, await bodyOf(request));
    case 'PUT /sale':
    case 'DELETE /sale':
      return admin.switchSale(user, request.method === 'PUT');
    case 'GET /explain':
      return admin.explain(user);
    default:
      throw new Refusal(404, 'There is no such route.');
  }
}

async function answer(request: IncomingMessage): Promise<[status: number, body: unknown]> {
  try {
    const user = userOf(request.headers.authorization);
    return [200, await asUser(user, () => route(user, request))];
  } catch (error) {
    if (error instanceof Refusal) return [error.status, error.message];
    if (error instanceof DecoratorError && error.code === 'DENIED') return [403, error.message];
    if (error instanceof ValidationError) return [400, error.message];
    console.error(error);
    return [500, 'The request failed.'];
  }
}

/** Listens on loopback. With port 0, the system picks a free one. */
export async function listen(port: number): Promise<[Server, url: string]> {
  const server = createServer(async (request, response) => {
    const [status, body] = await answer(request);
    const isText = typeof body === 'string';
    response.writeHead(status, { 'content-type': isText ? 'text/plain; charset=utf-8' : 'application/json' });
    response.end(isText ? body : JSON.stringify(body));
  });
  await once(server.listen(port, '127.0.0.1'), 'listening');
  const address = server.address();
  return [server, `http://127.0.0.1:${typeof address === 'object' ? address?.port : port}`];
}
