export { runCli } from "./program.ts";
export type { CliOptions, OutputStream } from "./terminal/terminal.ts";
