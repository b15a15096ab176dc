'use strict';

const { once } = require('node:events');
const http = require('node:http');
const { json } = require('node:stream/consumers');

/** As much of an npm registry as publishing and installing need, in memory and on loopback. */
async function startRegistry() {
  const tarballs = new Map();
  const registry = { packages: new Map(), refuses: () => false };

  async function answer(request) {
    const name = decodeURIComponent(request.url.slice(1));
    if (request.method === 'GET') {
      const found = tarballs.get(name) ?? JSON.stringify(registry.packages.get(name));
      return found ? [200, found] : [404, '{}'];
    }
    const { _attachments, ...document } = await json(request);
    if (registry.packages.has(name) || registry.refuses(name)) return [403, '{}'];
    registry.packages.set(name, document);
    for (const [file, { data }] of Object.entries(_attachments)) {
      tarballs.set(`${name}/-/${file}`, Buffer.from(data, 'base64'));
    }
    return [200, '{}'];
  }

  const server = http.createServer(async (request, response) => {
    const [status, body] = await answer(request);
    response.writeHead(status).end(body);
  });
  await once(server.listen(0, '127.0.0.1').unref(), 'listening');
  return Object.assign(registry, { host: `127.0.0.1:${server.address().port}` });
}

module.exports = { startRegistry };
