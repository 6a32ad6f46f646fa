#!/usr/bin/env node
import { runCli } from "./index.ts";

// The first signal stops the work in good order, so that no half-written file stays. A second ends the process at once.
const interruption = new AbortController();
for (const signal of ["SIGINT", "SIGTERM"] as const) process.once(signal, () => interruption.abort());

// A reader such as `head` may close the pipe early.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
});

process.exitCode = await runCli(process.argv.slice(2), { signal: interruption.signal });
