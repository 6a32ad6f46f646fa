// `npm start`: installs, builds, and serves the game and the playground. PORT chooses the port.
import { join } from "node:path";
import { install, pnpm, ROOT } from "./commands.mjs";

const USUAL_PORT = 4173;
const { PORT } = process.env;
if (PORT && !(/^\d+$/.test(PORT) && Number(PORT) < 65536)) {
  console.error(`PORT must be a whole number below 65536, got "${PORT}".`);
  process.exit(1);
}

install();
pnpm("build");

// Its own imports exist only after the install.
const { serveFolders } = await import("./serve.mjs");
const folders = { "/": join(ROOT, "apps/game/dist"), "/playground/": join(ROOT, "apps/playground/dist") };
const { url } = await serveFolders(folders, Number(PORT || USUAL_PORT)).catch((error) => {
  if (!PORT) return serveFolders(folders);
  console.error(`Port ${PORT} cannot be used (${error.code}). Set PORT to another, or leave it unset.`);
  process.exit(1);
});
console.log(`\n  Game        ${url}\n  Playground  ${url}playground/\n\nPress Ctrl+C to stop.`);
