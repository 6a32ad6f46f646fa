// Usage: interface.mjs [--update], in a built checkout. Compares each entry's public interface with its report in
// docs/interface, or writes the reports anew.
import { cpSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { CompilerState, Extractor, ExtractorConfig } from "@microsoft/api-extractor";
import { ROOT } from "../workspace/commands.mjs";
import { listPackages } from "../workspace/packages.mjs";
import { check } from "./checks.mjs";
import { execute } from "./execute.mjs";

const REPORTS = join(ROOT, "docs/interface");
const { values } = parseArgs({ options: { update: { type: "boolean" } } });

/**
 * Writes a report for each entry of each package.
 * @param {string} reportFolder
 */
function writeReports(reportFolder) {
  const entries = listPackages().flatMap(({ folder, entries }) => entries.map((entry) => ({ ...entry, folder })));
  const compilerOptions = {
    target: "ES2023",
    module: "ESNext",
    moduleResolution: "bundler",
    skipLibCheck: true,
    types: [],
  };
  const configs = entries.map(({ specifier, types, folder }) =>
    ExtractorConfig.prepare({
      configObjectFullPath: undefined,
      packageJsonFullPath: join(folder, "package.json"),
      configObject: {
        projectFolder: folder,
        mainEntryPointFilePath: types,
        newlineKind: "lf",
        compiler: { overrideTsconfig: { compilerOptions, files: [types] } },
        apiReport: {
          enabled: true,
          reportFileName: specifier.replace("@pliant/", "").replace("/", "-"),
          reportFolder,
          reportTempFolder: reportFolder,
          includeForgottenExports: true,
        },
      },
    }),
  );
  const compilerState = CompilerState.create(configs[0], { additionalEntryPoints: entries.map(({ types }) => types) });
  for (const config of configs) {
    const { errorCount } = Extractor.invoke(config, {
      compilerState,
      localBuild: true,
      messageCallback(message) {
        message.handled = message.logLevel !== "error";
      },
    });
    if (errorCount > 0) throw new Error(`The interface of ${config.mainEntryPointFilePath} could not be read.`);
  }
}

const fresh = mkdtempSync(join(tmpdir(), "pliant-interface-"));
await check(`docs/interface ${values.update ? "is written" : "matches the packages"}`, async () => {
  writeReports(fresh);
  if (values.update) {
    rmSync(REPORTS, { recursive: true, force: true });
    return cpSync(fresh, REPORTS, { recursive: true });
  }
  await execute(ROOT, "git", ["diff", "--no-index", "--ignore-cr-at-eol", REPORTS, fresh]).catch((error) => {
    throw new Error(`${error.message}\nIf these changes are meant, run "pnpm update:interface" and commit the result.`);
  });
});
rmSync(fresh, { recursive: true });
