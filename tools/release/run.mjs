// Usage: pnpm check:install [tarballs] [git]. Packs the packages into tools/release/dist, and checks that a new user
// can install and run them, from the tarballs and from a git URL.
import { cpSync, existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { ROOT } from "../workspace/commands.mjs";
import { listPackages } from "../workspace/packages.mjs";
import { check, checkEach } from "./checks.mjs";
import { execute } from "./execute.mjs";
import { checkFreshProject } from "./fresh-project.mjs";
import { importEachAlone, lint, pack, tarballOf } from "./tarballs.mjs";

/** @param {string} scratch */
async function tarballs(scratch) {
  if (!(await check("tarballs: pnpm packs them", pack))) return;
  const specifiers = listPackages().map(tarballOf);
  await check("tarballs: publint and attw find nothing", () => checkEach(specifiers, lint));
  await check("tarballs: each loads with only what it declares", () => importEachAlone(join(scratch, "alone")));
  await checkFreshProject(join(scratch, "from-tarballs"), { name: "tarballs", specifiers, prefix: "@pliant/" });
}

/** @param {string} scratch */
async function git(scratch) {
  // A repository of the files as they are now, so that changes need no commit to be checked.
  const repository = join(scratch, "pliant.git");
  const listing = await execute(ROOT, "git", ["ls-files", "-z", "--cached", "--others", "--exclude-standard"]);
  for (const file of listing.split("\0").filter((file) => file && existsSync(join(ROOT, file))))
    cpSync(join(ROOT, file), join(repository, file));
  const commit = "-c user.name=Pliant -c user.email= -c commit.gpgsign=false commit --message Snapshot";
  for (const command of ["init", "add --all", commit]) await execute(repository, "git", command.split(" "));

  const project = join(scratch, "from-git");
  await checkFreshProject(project, {
    name: "git",
    specifiers: [`git+${pathToFileURL(repository)}`],
    prefix: "pliant/",
    // The install builds the same sources as this checkout did, so it may take turbo's results.
    env: { TURBO_CACHE_DIR: join(ROOT, ".turbo/cache") },
  });
  await check("git: publint and attw find nothing", async () => {
    await execute(scratch, "tar", ["-czf", "pliant.tgz", "-C", join(project, "node_modules"), "pliant"]);
    await lint(join(scratch, "pliant.tgz"));
  });
}

const ways = new Map(Object.entries({ tarballs, git }));
const chosen = process.argv.length > 2 ? process.argv.slice(2) : [...ways.keys()];
const unknown = chosen.find((name) => !ways.has(name));
if (unknown) {
  console.error(`There is no way to install called "${unknown}". Choose from: ${[...ways.keys()].join(", ")}.`);
  process.exit(1);
}

const scratch = mkdtempSync(join(tmpdir(), "pliant-install-"));
await Promise.all(chosen.map((name) => ways.get(name)?.(scratch)));
if (process.exitCode) console.error(`The projects are kept in ${scratch}.`);
else rmSync(scratch, { recursive: true });
