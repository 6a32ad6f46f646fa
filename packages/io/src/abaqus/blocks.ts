import type { IncludeSyntax } from "../input/includes.ts";
import { limits } from "../input/limits.ts";
import type { Scanner } from "../input/scanner.ts";

/** A keyword line and the data lines below it. Keywords and parameters are in lower case and without spaces. */
export interface Block {
  readonly keyword: string;
  readonly parameters: ReadonlyMap<string, string>;
  /** Offsets of the keyword line, of the data and of its end. */
  readonly at: number;
  readonly start: number;
  end: number;
}

const COMMA = 44;
const STAR = 42;

function squeeze(text: string): string {
  return text.replace(/\s/g, "").toLowerCase();
}

export function unquote(text: string): string {
  return text.trim().replaceAll('"', "");
}

/** Splits at the commas that are outside quotes. */
export function splitFields(line: string): string[] {
  return (line.match(/(?:"[^"]*"|[^,])+/g) ?? []).filter((field) => field.trim());
}

function parseKeywordLine(line: string): Pick<Block, "keyword" | "parameters"> {
  const [keyword = "", ...fields] = splitFields(line.slice(1));
  const parameters = fields.map((field): [string, string] => {
    const [name, ...value] = field.split("=");
    return [squeeze(name), unquote(value.join("="))];
  });
  return { keyword: squeeze(keyword), parameters: new Map(parameters) };
}

/** `*INCLUDE` stands for a file. `*NODE` and `*ELEMENT` may take their data from one. */
export const abaqusIncludes: IncludeSyntax = (line) => {
  if (!/^\*\s*(include|node|element)\s*,/i.test(line)) return undefined;
  const { keyword, parameters } = parseKeywordLine(line);
  const reference = parameters.get("input");
  return reference === undefined ? undefined : { reference, keepsLine: keyword !== "include" };
};

/** Moves to the next word, past comments. Returns false at a keyword line and at the end of the file. */
export function moreData(scanner: Scanner): boolean {
  while (scanner.more() && scanner.sees("*") && scanner.bytes[scanner.at + 1] === STAR) scanner.nextLine();
  return scanner.moreOnLine() && !scanner.sees("*");
}

/** The next number on this line. A field that is empty or left out is 0. */
export function readField(scanner: Scanner, what: string): number {
  const from = scanner.at;
  if (!scanner.moreOnLine()) return 0;
  const gap = scanner.bytes.subarray(from, scanner.at);
  if (gap.indexOf(COMMA) === gap.lastIndexOf(COMMA)) return scanner.number(what);
  scanner.at = from + gap.indexOf(COMMA) + 1;
  return 0;
}

/** Up to `count` numbers of the next data line. */
export function readRow(scanner: Scanner, count: number, what: string): number[] | undefined {
  if (!moreData(scanner)) return undefined;
  const row = Array.from({ length: count }, () => readField(scanner, what));
  scanner.nextLine();
  return row;
}

export function readBlocks(scanner: Scanner): Block[] {
  const blocks: Block[] = [];
  for (;;) {
    while (moreData(scanner)) scanner.nextLine();
    const { at } = scanner;
    if (blocks.length > 0) blocks[blocks.length - 1].end = at;
    if (!scanner.moreOnLine()) return blocks;
    if (blocks.length >= limits.keywords) scanner.fail(`there are more keywords than the limit of ${limits.keywords}.`);
    let line = scanner.restOfLine();
    // A comma at the end may join the next line to this one, but many files have one that joins nothing.
    for (let joined = 0; line.endsWith(",") && joined < 8; joined++) {
      const end = scanner.at;
      const next = moreData(scanner) ? scanner.restOfLine() : "";
      if (!/=|^generate\b/i.test(next)) {
        scanner.at = end;
        break;
      }
      line += next;
    }
    blocks.push({ ...parseKeywordLine(line), at, start: scanner.at, end: scanner.at });
  }
}

export function requireParameter(scanner: Scanner, block: Block, name: string): string {
  const problem = `expected *${block.keyword.toUpperCase()} to have ${name.toUpperCase()}=.`;
  return block.parameters.get(name) || scanner.fail(problem, block.at);
}
