import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { serveFolders } from "../../tools/workspace/serve.mjs";

let root: string;
let server: Awaited<ReturnType<typeof serveFolders>>;
const get = (path) => fetch(server.url + path);

beforeAll(async () => {
  root = mkdtempSync(join(tmpdir(), "pliant-serve-"));
  writeFileSync(join(root, "private.txt"), "private");
  for (const app of ["first", "second"]) {
    mkdirSync(join(root, app));
    writeFileSync(join(root, app, "index.html"), app);
    writeFileSync(join(root, app, "main.js"), `// ${app}`);
  }
  server = await serveFolders({ "/": join(root, "first"), "/second/": join(root, "second") });
});

afterAll(() => {
  server.close();
  rmSync(root, { recursive: true });
});

test("each folder is served at its own path", async () => {
  const paths = ["", "main.js", "second/", "second/main.js?v=1"];
  const texts = await Promise.all(paths.map(async (path) => (await get(path)).text()));
  expect(texts).toEqual(["first", "// first", "second", "// second"]);
});

test("an address without its last slash leads to the page, with its query", async () => {
  expect((await get("second?scene=2")).url).toBe(`${server.url}second/?scene=2`);
});

test("pages are cross-origin isolated", async () => {
  const { headers } = await get("second/");
  expect(headers.get("cross-origin-opener-policy")).toBe("same-origin");
  expect(headers.get("cross-origin-embedder-policy")).toBe("require-corp");
});

test.each(["missing.js", "..%2Fprivate.txt", "second/..%2Fprivate.txt"])("%s is not found", async (path) => {
  expect((await get(path)).status).toBe(404);
});

test("a port in use is an error", async () => {
  await expect(serveFolders({}, Number(new URL(server.url).port))).rejects.toMatchObject({ code: "EADDRINUSE" });
});
