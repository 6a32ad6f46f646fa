import { NumberList } from "../input/number-list.ts";
import { quote } from "../input/read-error.ts";
import type { Scanner } from "../input/scanner.ts";
import { TagIndex } from "../input/tag-index.ts";
import { type Block, moreData, readRow, requireParameter, splitFields, unquote } from "./blocks.ts";

export interface NamedSet {
  /** With the instance's name in front. */
  readonly name: string;
  /** Indices in the draft. */
  readonly members: NumberList;
  /** Whether an `*ELSET` or `*NSET` block lists it, and not only a parameter of another keyword. */
  isListed: boolean;
}

/** The nodes or the elements of one instance: their numbers and their sets. Names match in any letter case. */
export class Scope {
  readonly sets = new Map<string, NamedSet>();
  readonly item: "node" | "element";
  private readonly tags: TagIndex;
  private readonly indices = new NumberList();
  private readonly prefix: string;

  constructor(item: "node" | "element", instance: string) {
    this.item = item;
    this.tags = new TagIndex(item);
    this.prefix = instance && `${instance}.`;
  }

  /** `index` is -1 for an element that is left out. */
  add(tag: number, index: number, scanner: Scanner): void {
    this.tags.add(tag, scanner);
    this.indices.push(index);
  }

  /** The draft's index, or -1. */
  find(tag: number): number {
    const index = this.tags.find(tag);
    return index < 0 ? -1 : this.indices.values[index];
  }

  indexOf(tag: number, scanner: Scanner): number {
    return this.indices.values[this.tags.indexOf(tag, scanner)];
  }

  has(tag: number): boolean {
    return this.tags.find(tag) >= 0;
  }

  /** The set of this name, which is made on first use. */
  set(name: string): NamedSet {
    const set = this.sets.get(name.toLowerCase()) ?? {
      name: this.prefix + name,
      members: new NumberList(),
      isListed: false,
    };
    this.sets.set(name.toLowerCase(), set);
    return set;
  }
}

/** What reading a set needs to know of the whole file. */
export interface SetContext {
  readonly scanner: Scanner;
  readonly spend: (bytes: number) => void;
  /** The scopes of the same kind, by their instance's name in lower case. */
  readonly instances: ReadonlyMap<string, Scope>;
}

/** Finds the scope of `Instance.name`, and what follows the point. */
export function resolveName({ instances }: SetContext, scope: Scope, name: string): [Scope, string] {
  const point = name.indexOf(".");
  const other = point > 0 ? instances.get(name.slice(0, point).toLowerCase()) : undefined;
  return other && !scope.sets.has(name.toLowerCase()) ? [other, name.slice(point + 1)] : [scope, name];
}

/** Reads an `*NSET` or an `*ELSET`. Returns how many of its numbers are not defined, which Abaqus passes over. */
export function readSet(context: SetContext, block: Block, owner: Scope): number {
  const { scanner, spend, instances } = context;
  const set = owner.set(requireParameter(scanner, block, block.keyword));
  set.isListed = true;
  const instance = block.parameters.get("instance");
  const from = instance === undefined ? owner : instances.get(instance.toLowerCase());
  if (!from) return scanner.fail(`there is no *INSTANCE ${quote(instance ?? "")}.`, block.at);
  let undefinedCount = 0;
  const add = (index: number): void => {
    if (index >= 0) set.members.push(index);
  };

  for (scanner.at = block.start; moreData(scanner); ) {
    if (block.parameters.has("generate")) {
      const [first, last, step] = readRow(scanner, 3, "the first number, the last and the step") ?? [];
      if (![first, last, step].every(Number.isSafeInteger) || last < first || step < 0) {
        scanner.fail("expected a first number, a last that is no lower, and a positive step.");
      }
      spend((8 * (last - first)) / (step || 1));
      for (let tag = first; tag <= last; tag += step || 1) add(from.find(tag));
      continue;
    }
    const line = scanner.restOfLine();
    for (const field of /^[\d\s,]*$/.test(line) ? (line.match(/\d+/g) ?? []) : splitFields(line)) {
      const [scope, name] = resolveName(context, from, unquote(field));
      if (/^\d+$/.test(name)) {
        add(scope.find(Number(name)));
        if (!scope.has(Number(name))) undefinedCount++;
        continue;
      }
      const other = scope.sets.get(name.toLowerCase()) ?? scanner.fail(`there is no ${scope.item} set ${quote(name)}.`);
      spend(8 * other.members.length);
      other.members.view().forEach(add);
    }
  }
  return undefinedCount;
}
