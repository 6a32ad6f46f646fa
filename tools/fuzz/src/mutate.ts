/** Gives whole numbers from 0 to below `count`. */
export type Random = (count: number) => number;

/** A Weyl sequence through a 32-bit mixer, so that seeds next to each other give unrelated streams. */
export function createRandom(seed: number): Random {
  let state = Math.imul(seed, 0x2c1b3c6d) ^ 0x5bd1e995;
  return (count) => {
    state = (state + 0x9e3779b9) | 0;
    const a = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    const b = Math.imul(a ^ (a >>> 13), 0xc2b2ae35);
    return Math.floor((((b ^ (b >>> 16)) >>> 0) / 2 ** 32) * count);
  };
}

const NUMBERS = [
  "0",
  "1",
  "2",
  "3",
  "-1",
  "-0",
  "0.5",
  "255",
  "65536",
  "15999999",
  "2147483648",
  "4294967295",
  "9007199254740993",
  "1e308",
  "1e999",
  "1e-320",
  "nan",
  "",
  "null",
  "[]",
  "{}",
];
const WORDS = [
  "__proto__",
  "constructor",
  "toString",
  "length",
  "",
  '"',
  "é",
  "\0",
  "\n",
  "#",
  "*",
  "$",
  "<",
  ",",
  "\\",
];
const INTEGERS = [0, 1, 2, 7, 255, 65_535, 15_999_999, 0x7fffffff, 0x80000000, 0xffffffff, 0x7ff80000];

type Mutation = (text: string, random: Random) => string;

function pick<Item>(items: readonly Item[], random: Random): Item {
  return items[random(items.length)];
}

function splice(text: string, at: number, length: number, insert: string): string {
  return text.slice(0, at) + insert + text.slice(at + length);
}

function replaceMatch(
  pattern: RegExp,
  make: (match: string, random: Random, all: readonly string[]) => string,
): Mutation {
  return (text, random) => {
    const matches = [...text.matchAll(pattern)];
    if (matches.length === 0) return text;
    const { 0: match, index } = pick(matches, random);
    return splice(
      text,
      index,
      match.length,
      make(
        match,
        random,
        matches.map(([found]) => found),
      ),
    );
  };
}

const NUMBER = /-?\d+(?:\.\d+)?(?:e[+-]?\d+)?/g;
const WORD = /[A-Za-z_]{2,}/g;
const LINE = /[^\n]*\n/g;

const MUTATIONS: readonly Mutation[] = [
  (text, random) => text.slice(0, random(text.length)),
  (text, random) => splice(text, random(text.length), 1, String.fromCharCode(random(256))),
  (text, random) => splice(text, random(text.length), 1, pick([..."AQgw/9"], random)),
  (text, random) => splice(text, random(text.length), 1 + random(16), ""),
  (text, random) => splice(text, random(text.length), 0, text.slice(random(text.length)).slice(0, 1 + random(200))),
  (text, random) =>
    splice(text, random(text.length), 4, Buffer.from(Uint32Array.of(pick(INTEGERS, random)).buffer).toString("latin1")),
  replaceMatch(NUMBER, (_, random) => pick(NUMBERS, random)),
  replaceMatch(NUMBER, (match, random) => `${Number(match) + random(5) - 2}`),
  replaceMatch(NUMBER, (match, random) => match.replace(/\d/, `${random(10)}`)),
  // Counts stand first on their lines, or in an attribute.
  replaceMatch(/(?<=[A-Za-z]"?[\s=:]"?)\d+/g, (_, random) => pick(NUMBERS, random)),
  replaceMatch(WORD, (_, random) => pick(WORDS, random)),
  replaceMatch(WORD, (_, random, all) => pick(all, random)),
  replaceMatch(LINE, (match, random) => match.repeat(pick([0, 2, 50], random))),
  replaceMatch(LINE, (_, random, all) => pick(all, random)),
];

/** One to three changes, to bytes, numbers, words or lines. */
export function mutate(bytes: Uint8Array, random: Random): Uint8Array {
  let text = Buffer.from(bytes).toString("latin1");
  for (let left = pick([1, 1, 2, 3], random); left > 0; left--) text = pick(MUTATIONS, random)(text, random);
  return Buffer.from(text, "latin1");
}
