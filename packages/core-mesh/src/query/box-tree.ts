/** A hierarchy of boxes. Branch 0 is the root, and a branch's first child follows it. */
export interface BoxTree {
  /** Six numbers a branch: its lowest corner, then its highest. */
  readonly boxes: Float64Array;
  /** The second child of each branch, or for a leaf the bitwise complement of its item. */
  readonly links: Int32Array;
}

/** Builds a tree with one leaf for each of the boxes, by halving the longest spread of their centres. */
export function buildBoxTree(itemBoxes: Float64Array): BoxTree {
  const count = itemBoxes.length / 6;
  const links = new Int32Array(Math.max(0, 2 * count - 1));
  const boxes = new Float64Array(6 * links.length);
  const items = new Uint32Array(count).map((_, item) => item);
  const centre = (item: number, axis: number): number => itemBoxes[6 * item + axis] + itemBoxes[6 * item + axis + 3];

  const split = (start: number, end: number): number => {
    let longest = 0;
    let spread = 0;
    let middle = 0;
    for (let axis = 0; axis < 3; axis++) {
      let low = Infinity;
      let high = -Infinity;
      for (let i = start; i < end; i++) {
        const value = centre(items[i], axis);
        if (value < low) low = value;
        if (value > high) high = value;
      }
      if (high - low <= spread) continue;
      longest = axis;
      spread = high - low;
      middle = (low + high) / 2;
    }
    let cut = start;
    for (let i = start; i < end; i++) {
      const item = items[i];
      if (centre(item, longest) >= middle) continue;
      items[i] = items[cut];
      items[cut++] = item;
    }
    return cut > start && cut < end ? cut : (start + end) >>> 1;
  };

  const build = (branch: number, start: number, end: number): void => {
    if (end - start === 1) {
      links[branch] = ~items[start];
      for (let i = 0; i < 6; i++) boxes[6 * branch + i] = itemBoxes[6 * items[start] + i];
      return;
    }
    const cut = split(start, end);
    const second = branch + 2 * (cut - start);
    links[branch] = second;
    build(branch + 1, start, cut);
    build(second, cut, end);
    for (let i = 0; i < 3; i++) {
      boxes[6 * branch + i] = Math.min(boxes[6 * branch + 6 + i], boxes[6 * second + i]);
      boxes[6 * branch + 3 + i] = Math.max(boxes[6 * branch + 9 + i], boxes[6 * second + 3 + i]);
    }
  };

  if (count > 0) build(0, 0, count);
  return { boxes, links };
}

function squaredGap(boxes: Float64Array, branch: number, point: ArrayLike<number>): number {
  let sum = 0;
  for (let axis = 0; axis < 3; axis++) {
    const below = boxes[6 * branch + axis] - point[axis];
    const above = point[axis] - boxes[6 * branch + axis + 3];
    if (below > 0) sum += below * below;
    else if (above > 0) sum += above * above;
  }
  return sum;
}

/**
 * Visits the items whose boxes lie within a squared distance of a point, nearer branches first.
 * `visit` returns the squared distance to go on with, so that a search can close in.
 */
export function visitNear(
  tree: BoxTree,
  point: ArrayLike<number>,
  squaredReach: number,
  visit: (item: number) => number,
): void {
  const { boxes, links } = tree;
  let reach = squaredReach;
  const descend = (branch: number): void => {
    const second = links[branch];
    if (second < 0) {
      reach = visit(~second);
      return;
    }
    const firstGap = squaredGap(boxes, branch + 1, point);
    const secondGap = squaredGap(boxes, second, point);
    if (secondGap < firstGap && secondGap <= reach) descend(second);
    if (firstGap <= reach) descend(branch + 1);
    if (secondGap >= firstGap && secondGap <= reach) descend(second);
  };
  if (links.length > 0) descend(0);
}
