// Writes the API reference to docs/reference, with a module for each entry of each package.
import { join, resolve } from "node:path";
import { Application, Converter, ReflectionKind } from "typedoc";
import { ROOT } from "../workspace/commands.mjs";
import { listPackages } from "../workspace/packages.mjs";

const entries = listPackages()
  .flatMap((found) => found.entries)
  .filter(({ specifier }) => !specifier.endsWith("/internal"));
const typedoc = await Application.bootstrap({
  name: "Pliant",
  entryPoints: entries.map(({ source }) => source.replaceAll("\\", "/")),
  tsconfig: join(ROOT, "tools/release/tsconfig.reference.json"),
  readme: "none",
  disableSources: true,
  excludeExternals: true,
  // `pnpm check` checks the types, and docs/interface shows those that an entry uses but does not export.
  skipErrorChecking: true,
  validation: { notExported: false, invalidLink: true },
  logLevel: "Warn",
});

// A module goes by the name that users import, and not by its path.
typedoc.converter.on(Converter.EVENT_CREATE_DECLARATION, (context, reflection) => {
  if (reflection.kind !== ReflectionKind.Module) return;
  const file = context.getSymbolFromReflection(reflection)?.declarations?.[0].getSourceFile().fileName ?? "";
  reflection.name = entries.find(({ source }) => source === resolve(file))?.specifier ?? reflection.name;
});

const project = await typedoc.convert();
if (project) {
  typedoc.validate(project);
  await typedoc.generateDocs(project, join(ROOT, "docs/reference"));
  console.log("Wrote docs/reference/index.html.");
}
if (!project || typedoc.logger.hasErrors() || typedoc.logger.hasWarnings()) process.exitCode = 1;
