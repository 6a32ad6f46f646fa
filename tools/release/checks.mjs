import { availableParallelism } from "node:os";

/**
 * Runs one check and prints its verdict. A failure sets the exit code, and lets the other checks go on.
 * @param {string} name
 * @param {() => unknown} work
 * @returns {Promise<boolean>} Whether it passed.
 */
export async function check(name, work) {
  const start = performance.now();
  try {
    await work();
    console.log(`ok      ${name} (${((performance.now() - start) / 1000).toFixed(0)} s)`);
    return true;
  } catch (error) {
    console.error(`FAILED  ${name}\n${error instanceof Error ? error.message : error}\n`);
    process.exitCode = 1;
    return false;
  }
}

/**
 * Calls `work` on every item, as many at once as there are cores, and then throws all of their errors as one.
 * @template Item
 * @param {readonly Item[]} items
 * @param {(item: Item) => Promise<unknown>} work
 */
export async function checkEach(items, work) {
  const waiting = items.values();
  /** @type {string[]} */
  const problems = [];
  const lane = async () => {
    for (const item of waiting) await work(item).catch((error) => problems.push(error.message));
  };
  await Promise.all(Array.from({ length: availableParallelism() }, lane));
  if (problems.length > 0) throw new Error(problems.join("\n"));
}
