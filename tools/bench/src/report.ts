import type { Figure, Suite, SuiteOptions } from "./suite.ts";

export function formatFigure({ name, value, atLeast, atMost, wrong, detail }: Figure): string {
  const target = atLeast !== undefined ? `>= ${atLeast}` : atMost !== undefined ? `<= ${atMost}` : "";
  const isMet = value >= (atLeast ?? -Infinity) && value <= (atMost ?? Infinity);
  const verdict = wrong ? "WRONG" : !target ? "" : isMet ? "met" : "MISSED";
  const number = Number.isNaN(value) ? "-" : `${Number(value.toPrecision(3))}`;
  const line = `  ${name.padEnd(58)}${number.padStart(8)} ${target.padEnd(10)}${verdict.padEnd(7)}`;
  return line + detail.replaceAll("\n", `\n${" ".repeat(line.length)}`);
}

/** Prints a suite's figures as they come, and ends the process, which a peer's idle workers would keep alive. */
export async function report(suite: Suite, options: SuiteOptions): Promise<never> {
  let failed = false;
  try {
    for await (const figure of await suite(options)) {
      console.log(formatFigure(figure));
      failed ||= figure.wrong === true;
    }
  } catch (error) {
    console.error(`  error: ${error instanceof Error ? error.message : error}`);
    failed = true;
  }
  process.exit(Number(failed));
}
