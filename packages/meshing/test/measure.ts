// Measures written apart from the mesher's own, so that they can check it.

export const sub = (a, b) => [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
export const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
export const cross = (a, b) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
export const point = (positions, i) => [positions[3 * i], positions[3 * i + 1], positions[3 * i + 2]];
export const points = (positions) => Array.from({ length: positions.length / 3 }, (_, i) => point(positions, i));
export const tetsOf = (mesh) =>
  Array.from({ length: mesh.elementCount }, (_, e) => [...mesh.elements.subarray(4 * e, 4 * e + 4)]);
const tetVolume = ([a, b, c, d]) => dot(cross(sub(b, a), sub(c, a)), sub(d, a)) / 6;

const FACES = [
  [1, 2, 3],
  [0, 3, 2],
  [0, 1, 3],
  [0, 2, 1],
];

function countParts(items, keysOf) {
  const parent = items.map((_, i) => i);
  const find = (i) => {
    while (parent[i] !== i) i = parent[i] = parent[parent[i]];
    return i;
  };
  const owners = new Map();
  items.forEach((item, i) => {
    for (const key of keysOf(item)) {
      if (owners.has(key)) parent[find(i)] = find(owners.get(key));
      else owners.set(key, i);
    }
  });
  return items.filter((_, i) => find(i) === i).length;
}

/** Volume, angles in degrees, parts joined by faces, and the boundary with its faults. */
export function measure(mesh) {
  const tets = tetsOf(mesh);
  const key = (nodes) => nodes.toSorted((a, b) => a - b).join();
  const facesOf = (tet) => FACES.map((face) => face.map((corner) => tet[corner]));
  const open = new Map();
  let [volume, minVolume, minDihedral, maxDihedral] = [0, Infinity, 180, 0];
  for (const tet of tets) {
    const size = tetVolume(tet.map((node) => point(mesh.positions, node)));
    volume += size;
    minVolume = Math.min(minVolume, size);
    const normals = facesOf(tet).map((face) => {
      if (!open.delete(key(face))) open.set(key(face), face);
      const [a, b, c] = face.map((node) => point(mesh.positions, node));
      return cross(sub(b, a), sub(c, a));
    });
    normals.forEach((m, i) => {
      for (const n of normals.slice(0, i)) {
        const angle = (Math.acos(-dot(m, n) / Math.hypot(...m) / Math.hypot(...n)) * 180) / Math.PI;
        minDihedral = Math.min(minDihedral, angle);
        maxDihedral = Math.max(maxDihedral, angle);
      }
    });
  }
  const boundary = [...open.values()];
  // The boundary is a manifold when the faces around each of its nodes make one closed fan.
  const fans = new Map();
  for (const face of boundary) {
    face.forEach((node, i) => {
      if (!fans.has(node)) fans.set(node, []);
      fans.get(node).push([face[(i + 1) % 3], face[(i + 2) % 3]]);
    });
  }
  const pinched = [...fans.values()].filter(
    (fan) => new Set(fan.flat()).size !== fan.length || countParts(fan, (edge) => edge) > 1,
  ).length;
  const parts = countParts(tets, (tet) => facesOf(tet).map(key));
  return { volume, minVolume, minDihedral, maxDihedral, boundary, boundaryNodes: [...fans.keys()], pinched, parts };
}

/** How far a point lies outside the mesh: 0 inside, and otherwise the distance to the nearest boundary face. */
export function distanceOutside(mesh, boundary, p) {
  let nearest = Infinity;
  let solidAngle = 0;
  for (const face of boundary) {
    const corners = face.map((node) => sub(point(mesh.positions, node), p));
    const [a, b, c] = corners;
    const [la, lb, lc] = corners.map((corner) => Math.sqrt(dot(corner, corner)));
    solidAngle += 2 * Math.atan2(dot(a, cross(b, c)), la * lb * lc + dot(a, b) * lc + dot(b, c) * la + dot(c, a) * lb);
    const normal = cross(sub(b, a), sub(c, a));
    let over = true;
    corners.forEach((from, i) => {
      const edge = sub(corners[(i + 1) % 3], from);
      const t = Math.min(1, Math.max(0, -dot(from, edge) / dot(edge, edge)));
      nearest = Math.min(nearest, Math.hypot(...from.map((x, axis) => x + t * edge[axis])));
      if (dot(cross(from, edge), normal) < 0) over = false;
    });
    if (over) nearest = Math.min(nearest, Math.abs(dot(a, normal)) / Math.hypot(...normal));
  }
  return solidAngle > 2 * Math.PI ? 0 : nearest;
}
