import { once } from "node:events";
import { createServer } from "node:http";
import sirv from "sirv";

/** These make a page cross-origin isolated, which threads need for their shared memory. */
const ISOLATION = new Map([
  ["Cross-Origin-Opener-Policy", "same-origin"],
  ["Cross-Origin-Embedder-Policy", "require-corp"],
]);

/**
 * Serves folders on loopback.
 * @param {Record<string, string>} folders By the path that each is served at, which starts and ends with a slash.
 * @param {number} [port] Default: any free one.
 * @returns {Promise<{ url: string, close: () => void }>}
 */
export async function serveFolders(folders, port = 0) {
  const mounts = Object.entries(folders)
    .sort(([a], [b]) => b.length - a.length)
    .map(([path, folder]) => ({ path, send: sirv(folder, { dev: true, etag: true }) }));
  const server = createServer((request, response) => {
    const url = request.url ?? "/";
    const [path] = url.split("?");
    const mount = mounts.find((mount) => `${path}/`.startsWith(mount.path));
    response.setHeaders(ISOLATION);
    if (!mount) return response.writeHead(404).end();
    // Without the slash, the page's relative links would lead to the folder above.
    if (`${path}/` === mount.path) return response.writeHead(302, { Location: url.replace(path, mount.path) }).end();
    request.url = url.slice(mount.path.length - 1);
    mount.send(request, response);
  });
  await once(server.listen(port, "127.0.0.1"), "listening");
  const address = /** @type {import("node:net").AddressInfo} */ (server.address());
  return {
    url: `http://127.0.0.1:${address.port}/`,
    close: () => server.close().closeAllConnections(),
  };
}
