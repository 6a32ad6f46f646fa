// A player that looks at the game and chooses keys, as a person would. It never touches the game's state.
import type { Level } from "../src/levels/level.ts";

/** What the player sees. */
export interface Sight {
  readonly x: number;
  readonly y: number;
  readonly vx: number;
  readonly vy: number;
}

/** A stretch of a level, and what to do in it. */
interface Habit {
  readonly from: number;
  readonly to: number;
  readonly jump?: boolean;
  readonly melt?: boolean;
  /** Hover over this x, rather than head right. */
  readonly stayAt?: number;
  readonly when?: (sight: Sight) => boolean;
}

const jump = (from: number, to: number, when?: Habit["when"]): Habit => ({ from, to, jump: true, when });
const melt = (from: number, to: number): Habit => ({ from, to, melt: true });
/** Jumps at a ledge for as long as the jelly is below it. */
const climb = (x: number, top: number, runUp = 1.8): Habit => jump(x - runUp, x, ({ y }) => y < top);
/** Bounces on the spot until a bounce will clear the ledge. */
const bounce = (from: number, to: number, stayAt: number, top: number): Habit => ({
  ...jump(from, to, ({ y, vy }) => y + Math.max(0, vy) ** 2 / 40 < top + 0.5),
  stayAt,
});

/** The first habit that applies wins. With none, the player rolls right. */
const ROUTES: Record<string, readonly Habit[]> = {
  "first-wobble": [climb(8, 0.9), melt(17, 21.6), jump(26.3, 31), climb(35, 1), climb(38, 2), melt(42, 53.2)],
  "crate-expectations": [
    jump(9, 10.6),
    jump(22.4, 25, ({ y, vx }) => y < 2.9 && (y > 1.4 || vx < 0.5)),
    jump(35.8, 38, ({ y }) => y < 3.2),
    melt(41.5, 45.6),
  ],
  "tipping-point": [
    jump(3.4, 4.6),
    jump(24.3, 26.6),
    jump(36.6, 38.6),
    jump(43, 45.2),
    melt(48.5, 52.6),
    jump(55, 56.5),
    jump(61.6, 64.5),
  ],
  "pressing-matters": [melt(4, 10.5), melt(14.5, 27), melt(33, 41), jump(47.6, 49.4), melt(52, 66)],
  "rubber-road": [jump(14, 15, ({ vx }) => vx < 1), bounce(21.5, 25.5, 23.5, 4), bounce(48.3, 53, 51, 5.6)],
  "jelly-mountain": [jump(3.6, 11.7), jump(16.3, 23), melt(24.5, 28.6), jump(33, 45.7)],
};

export const KEYS = ["ArrowLeft", "ArrowRight", "Space", "ArrowDown"] as const;
export type Key = (typeof KEYS)[number];

/** The keys to hold now. */
export function chooseKeys(level: Pick<Level, "id">, sight: Sight): Key[] {
  const { x, vx } = sight;
  const habit = ROUTES[level.id].find(({ from, to, when }) => x >= from && x < to && (when?.(sight) ?? true));
  const ahead = habit?.stayAt === undefined ? Infinity : habit.stayAt - x - 0.25 * vx;
  const wanted = [ahead < -0.2, ahead > 0.2, habit?.jump, habit?.melt];
  return KEYS.filter((_, index) => wanted[index]);
}
