/** The shortest text that reads back as the same double. */
export function formatNumber(value: number): string {
  return Object.is(value, -0) ? "-0" : `${value}`;
}

/** Item `index` of a flat array of items with `size` numbers each, with `base` added to every number. */
export function formatItem(values: ArrayLike<number>, size: number, index: number, base = 0): string {
  let text = "";
  for (let i = size * index; i < size * (index + 1); i++) {
    text += `${text ? " " : ""}${formatNumber(base ? values[i] + base : values[i])}`;
  }
  return text;
}

/** `count` lines, each with its line break. */
export function rows(count: number, row: (index: number) => string): string {
  // Joining a block at a time keeps the small strings of only one block alive.
  const blocks: string[] = [];
  for (let start = 0; start < count; start += 4096) {
    blocks.push(Array.from({ length: Math.min(4096, count - start) }, (_, i) => `${row(start + i)}\n`).join(""));
  }
  return blocks.join("");
}
