import { expect, test } from "vitest";
import { Progress } from "../src/progress.ts";
import { formatTime } from "../src/ui/format-time.ts";

function storageWith(text = null) {
  let stored = text;
  return () => ({
    getItem: () => stored,
    setItem(_, value) {
      stored = value;
    },
  });
}

test("the least time and the most cherries outlast the page, and so does muting", () => {
  const storage = storageWith();
  const progress = new Progress(storage);
  progress.record("one", { time: 20, cherries: 2 });
  progress.record("one", { time: 30, cherries: 5 });
  progress.muted = true;
  expect(new Progress(storage).bestOf("one")).toEqual({ time: 20, cherries: 5 });
  expect(new Progress(storage).muted).toBe(true);
});

test.each(["", "{oops", "null", "[]", "7", '{"best":[1]}', '{"best":{"one":null},"muted":"yes"}'])(
  "saved progress of %j starts afresh",
  (text) => {
    const storage = storageWith(text);
    const progress = new Progress(storage);
    expect([progress.bestOf("one"), progress.muted]).toEqual([undefined, false]);
    progress.record("one", { time: 9, cherries: 1 });
    expect(new Progress(storage).bestOf("one")).toEqual({ time: 9, cherries: 1 });
  },
);

test("a damaged record does not cost the others", () => {
  const best = { one: { time: -4, cherries: "<b>" }, two: { time: 12, cherries: 3 } };
  const progress = new Progress(storageWith(JSON.stringify({ best })));
  expect([progress.bestOf("one"), progress.bestOf("two")]).toEqual([undefined, best.two]);
});

test("with storage blocked, progress lasts as long as the page", () => {
  const progress = new Progress(() => {
    throw new Error("denied");
  });
  progress.record("one", { time: 9, cherries: 1 });
  expect(progress.bestOf("one")).toEqual({ time: 9, cherries: 1 });
});

test("times show as minutes, seconds and tenths", () => {
  expect([0, 5.27, 59.99, 605.3].map(formatTime)).toEqual(["0:00.0", "0:05.2", "0:59.9", "10:05.3"]);
});
