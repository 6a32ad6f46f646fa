import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { checkSamples, findSamples } from "../../tools/release/code-samples.mjs";
import { brokenLinks } from "../../tools/release/links.mjs";

const folder = mkdtempSync(join(tmpdir(), "pliant-docs-"));
afterAll(() => rmSync(folder, { recursive: true }));

const block = (language, code) => `\`\`\`${language}\n${code}\n\`\`\`\n`;
const checkPage = (...blocks) => checkSamples(findSamples("page.md", `# Title\n${blocks.join("")}`), folder);

test("a sample that does not compile is named by its page and line", async () => {
  const page = checkPage(
    block("sh", "ls"),
    block("ts", "const a = 1;"),
    block("ts no-run", "1;\nconst a: string = 1;"),
  );
  await expect(page).rejects.toThrow(/^page.md:10: Type 'number' is not assignable/);
});

test("a sample is run unless it is marked no-run", async () => {
  const error = await checkPage(block("ts no-run", 'throw "first";'), block("js", 'throw "second";')).catch(String);
  expect(error).toMatch(/page.md:5: .*second/s);
  expect(error).not.toContain("first");
});

test("a link to a missing file or heading is found", () => {
  writeFileSync(join(folder, "a.md"), "# The `first` page\n");
  const links = ["a.md", "a.md#the-first-page", "#here", "https://example.com", "c.md", "a.md#here"];
  writeFileSync(join(folder, "b.md"), `## Here\n${links.map((link) => `[text](${link})`).join(" ")}`);
  expect(brokenLinks(join(folder, "b.md"))).toEqual(["c.md", "a.md#here"]);
});
