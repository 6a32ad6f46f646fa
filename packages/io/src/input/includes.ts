import { type CompanionOptions, findCompanion, folderOf, toMap } from "./companions.ts";
import { expansionBudget, limits } from "./limits.ts";
import { quote, ReadError } from "./read-error.ts";
import { Scanner } from "./scanner.ts";
import { LF, type Source, sizeOf, textSource } from "./source.ts";

/** Tells from a line that starts with `*` which file it includes, and whether the line itself stays. */
export type IncludeSyntax = (line: string) => { reference: string; keepsLine?: boolean } | undefined;

interface Include {
  readonly reference: string;
  readonly at: number;
  /** The file goes in place of the bytes from `start` to `end`. */
  readonly start: number;
  readonly end: number;
}

export function findIncludes(source: Source, syntax: IncludeSyntax): Include[] {
  const scanner = new Scanner(source);
  const includes: Include[] = [];
  for (; scanner.more(); scanner.nextLine()) {
    if (!scanner.sees("*")) continue;
    const found = syntax(scanner.restOfLine());
    if (!found) continue;
    if (includes.length >= limits.includes)
      scanner.fail(`there are more includes than the limit of ${limits.includes}.`);
    const { mark: at, at: end } = scanner;
    includes.push({ reference: found.reference.replace(/^"(.*)"$/, "$1"), at, start: found.keepsLine ? end : at, end });
  }
  return includes;
}

/** Puts each included file in the place of its line. Offsets in the result still lead to the file and line. */
export function expandIncludes(main: Source, syntax: IncludeSyntax, options: CompanionOptions): Source {
  const files = toMap(options.files);
  const pieces: { source: Source; start: number; end: number; offset: number }[] = [];
  const opened = new Map<string, Source>();
  let length = 0;
  let count = 0;
  const sizes = [...files.values()].map(sizeOf);
  const spend = expansionBudget(
    sizes.reduce((a, b) => a + b, main.bytes.length),
    (problem) => {
      throw new ReadError({ file: main.name }, problem);
    },
  );

  const keep = (source: Source, start: number, end: number): void => {
    pieces.push({ source, start, end, offset: length });
    length += end - start + 1;
    spend(end - start);
  };
  const expand = (source: Source, chain: string[]): void => {
    let done = 0;
    for (const { reference, at, start, end } of findIncludes(source, syntax)) {
      const fail = (problem: string): never => {
        throw new ReadError(source.place(at), problem);
      };
      const { path, data } = findCompanion(reference, chain[chain.length - 1], { ...options, files }, fail);
      if (chain.includes(path)) fail(`the includes form a loop: ${[...chain, path].map(quote).join(" → ")}.`);
      if (chain.length > limits.nesting) fail(`includes nest deeper than the limit of ${limits.nesting}.`);
      if (++count > limits.includes) fail(`there are more includes than the limit of ${limits.includes}.`);
      const included = opened.get(path) ?? textSource(data, folderOf(main.name) + path);
      opened.set(path, included);
      keep(source, done, start);
      expand(included, [...chain, path]);
      done = end;
    }
    keep(source, done, source.bytes.length);
  };
  expand(main, [main.name.slice(folderOf(main.name).length)]);
  if (count === 0) return main;

  const bytes = new Uint8Array(length).fill(LF);
  for (const { source, start, end, offset } of pieces) bytes.set(source.bytes.subarray(start, end), offset);
  return {
    name: main.name,
    bytes,
    place(at) {
      const { source, start, offset } = pieces.findLast((piece) => piece.offset <= at) ?? pieces[0];
      return source.place(start + at - offset);
    },
  };
}
