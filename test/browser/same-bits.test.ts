import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { CHROMIUM, launchBrowser, type Site, servePage, type TestBrowser } from "./harness.ts";
import * as runs from "./same-bits/runs.ts";

describe.skipIf(!CHROMIUM)("Node and Chromium", () => {
  let site: Site;
  let browser: TestBrowser;
  beforeAll(async () => {
    site = await servePage("test/browser/same-bits");
    browser = await launchBrowser();
  });
  afterAll(() => Promise.all([browser?.close(), site?.close()]));

  test("give the same bits from the same inputs, and each goes on from the other's snapshot", async () => {
    const page = await browser.open(site.url);
    await page.waitForFunction(() => window.runs);
    const [there, here] = await Promise.all([page.evaluate(() => window.runs.fromStart()), runs.fromStart()]);
    expect(there.seen).toEqual(here.seen);
    const continued = await Promise.all([
      page.evaluate((run) => window.runs.fromSnapshot(run), here),
      runs.fromSnapshot(there),
    ]);
    for (const seen of continued) expect(seen).toEqual(here.seen.slice(runs.MIDDLE));
    const { seen } = await runs.largeBody();
    expect(await page.evaluate(() => window.runs.largeBody(3))).toEqual({ seen, threads: { count: 3 } });
  });
});
