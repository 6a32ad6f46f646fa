// `npm test`: installs, builds, and runs every test that needs nothing from outside the repository.
// Arguments go to vitest.
import { findChromium, NO_CHROMIUM } from "./chromium.mjs";
import { install, pnpm } from "./commands.mjs";

const hasChromium = findChromium() !== undefined;
const projects = ["unit", "reference", ...(hasChromium ? ["browser"] : [])];

install();
pnpm("build");
if (!hasChromium) process.on("exit", () => console.log(`\nSkipped the browser tests: ${NO_CHROMIUM}.`));
process.env.TEST_BUILT = "1";
pnpm("exec", "vitest", "run", ...projects.map((name) => `--project=${name}`), ...process.argv.slice(2));
