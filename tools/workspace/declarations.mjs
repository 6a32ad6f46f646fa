// Writes every package's declarations beside its bundle. One compiler does them all, which is much quicker
// than one for each. It checks no types: `pnpm check` does.
import { readdirSync, rmSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import ts from "typescript";
import { ROOT } from "./commands.mjs";
import { listPackages } from "./packages.mjs";

const packages = listPackages();
const { config } = ts.readConfigFile(join(ROOT, "tsconfig.json"), ts.sys.readFile);
const { options } = ts.parseJsonConfigFileContent(config, ts.sys, ROOT);
const program = ts.createProgram(
  packages.flatMap(({ entries }) => entries.map(({ source }) => source)),
  { ...options, noEmit: false, noCheck: true, declaration: true, emitDeclarationOnly: true, rootDir: ROOT },
);

/** @type {Map<string, string>} The declarations of each source file. */
const declarations = new Map();
const { diagnostics } = program.emit(undefined, (path, text) =>
  declarations.set(resolve(path.replace(/\.d\.ts$/, ".ts")), text),
);
if (diagnostics.length > 0) {
  console.error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost(options)));
  process.exit(1);
}

for (const { folder, entries } of packages) {
  const [src, dist] = [join(folder, "src"), join(folder, "dist")];
  const earlier = ts.sys.directoryExists(dist) ? readdirSync(dist, { recursive: true, encoding: "utf8" }) : [];
  for (const file of earlier) if (file.endsWith(".d.ts")) rmSync(join(dist, file));

  // Only what the entries' types lead to is shipped. A set's loop also visits what is added on the way.
  const reached = new Set(entries.map(({ source }) => source));
  for (const source of reached) {
    const text = declarations.get(source);
    if (text === undefined) throw new Error(`${source} is missing, though its package's manifest or types name it.`);
    for (const { fileName } of ts.preProcessFile(text).importedFiles) {
      if (!fileName.startsWith(".")) continue;
      const imported = resolve(dirname(source), fileName);
      if (!imported.startsWith(src))
        throw new Error(`An export of ${source} has a type from ${imported}. Annotate it with one that is imported.`);
      reached.add(imported);
    }
    const target = join(dist, relative(src, source).replace(/\.ts$/, ".d.ts"));
    ts.sys.writeFile(target, text.replace(/("\.[^"\n]*)\.ts"/g, '$1.js"'));
  }
}
