import { checkIndex, checkPoint } from "../create/check-arrays.ts";
import { createTetMesh } from "../create/create-mesh.ts";
import { TET } from "../element-shape.ts";
import type { MeshOptions, TetMesh } from "../mesh.ts";
import { type Attribute, AttributeTable } from "./attributes.ts";

type Tet = [number, number, number, number];

/** Faces and edges have no index: they are known by their nodes, in any order. */
function keyOf(nodes: readonly number[]): string {
  return nodes.toSorted((a, b) => a - b).join();
}

function followSets(sets: ReadonlyMap<string, Uint32Array>, table: AttributeTable): () => Map<string, Uint32Array> {
  const followed = [...sets].map(([name, set]) => ({ name, members: table.addSet(set) }));
  return () => new Map(followed.map(({ name, members }) => [name, members()]));
}

/**
 * A tet mesh that can change. Indices stay compact: erasing an item moves the last one into its place, and
 * attributes, regions and sets follow. Geometry is checked when the mesh is frozen.
 */
export class EditableTetMesh {
  readonly #positions: number[];
  readonly #tets: Tet[] = [];
  readonly #around: number[][];
  readonly #nodeTable = new AttributeTable();
  readonly #tetTable = new AttributeTable();
  readonly #faceTable = new AttributeTable();
  readonly #edgeTable = new AttributeTable();
  readonly #groups: () => MeshOptions;

  /** Starts from a copy of `mesh`, or empty. */
  constructor(mesh: TetMesh = createTetMesh([], [])) {
    if (mesh.kind !== "tet") throw new TypeError("Only a tet mesh can be edited. Convert hexes with splitHexes.");
    this.#positions = Array.from(mesh.positions);
    this.#around = Array.from({ length: mesh.nodeCount }, () => []);
    const nodes = mesh.elements;
    for (let at = 0; at < nodes.length; at += 4) this.#append([nodes[at], nodes[at + 1], nodes[at + 2], nodes[at + 3]]);
    const regions = mesh.regions.map((region) => ({ region, members: this.#tetTable.addSet(region.elements) }));
    const nodeSets = followSets(mesh.nodeSets, this.#nodeTable);
    const elementSets = followSets(mesh.elementSets, this.#tetTable);
    this.#groups = () => ({
      regions: regions.map(({ region, members }) => ({ ...region, elements: members() })),
      nodeSets: nodeSets(),
      elementSets: elementSets(),
    });
  }

  get nodeCount(): number {
    return this.#around.length;
  }

  get tetCount(): number {
    return this.#tets.length;
  }

  /** Adds a node and returns its index. Leave out `position` if the coordinates are kept elsewhere. */
  insertNode(position: ArrayLike<number> = [0, 0, 0]): number {
    checkPoint(position);
    this.#positions.push(position[0], position[1], position[2]);
    return this.#around.push([]) - 1;
  }

  /** Adds a tet, wound either way, and returns its index. */
  insertTet(a: number, b: number, c: number, d: number): number {
    const nodes: Tet = [a, b, c, d];
    const twin = this.#findHolder(nodes, 4);
    if (twin >= 0) throw new RangeError(`Nodes ${nodes.join(", ")} already form tet ${twin}. Erase it first.`);
    return this.#append(nodes);
  }

  /** The tet on these nodes, in any order, or -1. */
  findTet(a: number, b: number, c: number, d: number): number {
    return this.#findHolder([a, b, c, d], 4);
  }

  /** Erases a tet, and the values on faces and edges that it alone had. The last tet takes its index. */
  eraseTet(tet: number): void {
    const nodes = this.tetNodes(tet);
    for (const node of nodes) this.#around[node].splice(this.#around[node].indexOf(tet), 1);
    this.#forSides(nodes, (table, side) => {
      if (this.#findHolder(side, side.length) < 0) table.erase(keyOf(side));
    });
    this.#tetTable.erase(tet);
    const last = this.tetCount - 1;
    if (tet !== last) {
      this.#tets[tet] = this.#tets[last];
      for (const node of this.#tets[tet]) this.#around[node][this.#around[node].indexOf(last)] = tet;
      this.#tetTable.move(last, tet);
    }
    this.#tets.pop();
  }

  /** Erases a node that no tet uses. The last node takes its index. */
  eraseNode(node: number): void {
    const users = this.tetsAround(node);
    if (users.length > 0) throw new RangeError(`Node ${node} is used by tets ${users.join(", ")}. Erase them first.`);
    this.#nodeTable.erase(node);
    const last = this.nodeCount - 1;
    if (node !== last) {
      this.#nodeTable.move(last, node);
      this.#positions.copyWithin(3 * node, 3 * last);
      this.#around[node] = this.#around[last];
      for (const tet of this.#around[node]) {
        const nodes = this.#tets[tet];
        this.#forSides(nodes, (table, side) => {
          if (side.includes(last)) table.move(keyOf(side), keyOf(side.with(side.indexOf(last), node)));
        });
        nodes[nodes.indexOf(last)] = node;
      }
    }
    this.#around.pop();
    this.#positions.length -= 3;
  }

  nodePosition(node: number): [number, number, number] {
    const at = 3 * this.#checkNode(node);
    return [this.#positions[at], this.#positions[at + 1], this.#positions[at + 2]];
  }

  moveNode(node: number, position: ArrayLike<number>): void {
    const at = 3 * this.#checkNode(node);
    checkPoint(position);
    for (let axis = 0; axis < 3; axis++) this.#positions[at + axis] = position[axis];
  }

  /** The nodes of a tet, in the order in which they were given. */
  tetNodes(tet: number): [number, number, number, number] {
    return [...this.#tets[this.#checkTet(tet)]];
  }

  /** The tets that use a node, in ascending order. */
  tetsAround(node: number): number[] {
    return this.#around[this.#checkNode(node)].toSorted((a, b) => a - b);
  }

  /** Each node's index and position. */
  *nodes(): Generator<[number, [number, number, number]]> {
    for (let node = 0; node < this.nodeCount; node++) yield [node, this.nodePosition(node)];
  }

  /** Each tet's index and nodes. To erase as you go, count down from `tetCount - 1` instead. */
  *tets(): Generator<[number, [number, number, number, number]]> {
    for (let tet = 0; tet < this.tetCount; tet++) yield [tet, this.tetNodes(tet)];
  }

  /** Gives every node a value, which is `initial` until it is set. */
  addNodeAttribute<Value>(initial: Value): Attribute<number, Value> {
    return this.#nodeTable.addAttribute(initial, (node: number) => this.#checkNode(node));
  }

  /** Gives every tet a value, which is `initial` until it is set. */
  addTetAttribute<Value>(initial: Value): Attribute<number, Value> {
    return this.#tetTable.addAttribute(initial, (tet: number) => this.#checkTet(tet));
  }

  /** Gives every face a value, shared by the tets on both sides. A face is its three nodes in any order. */
  addFaceAttribute<Value>(initial: Value): Attribute<readonly number[], Value> {
    return this.#faceTable.addAttribute(initial, (face: readonly number[]) => this.#sideKey(face, 3, "face"));
  }

  /** Gives every edge a value. An edge is its two nodes in either order. */
  addEdgeAttribute<Value>(initial: Value): Attribute<readonly number[], Value> {
    return this.#edgeTable.addAttribute(initial, (edge: readonly number[]) => this.#sideKey(edge, 2, "edge"));
  }

  /**
   * An immutable copy with the same indices. `positions` stands in for the mesh's own coordinates, and each of the
   * other options for the regions or sets that the mesh started with.
   */
  freeze(options: MeshOptions & { readonly positions?: ArrayLike<number> } = {}): TetMesh {
    const { positions = this.#positions } = options;
    if (positions.length !== this.#positions.length) {
      throw new RangeError(
        `positions has ${positions.length} numbers, but ${this.nodeCount} nodes need ${3 * this.nodeCount}.`,
      );
    }
    return createTetMesh(positions, this.#tets.flat(), { ...this.#groups(), ...options });
  }

  #append(nodes: Tet): number {
    for (const node of nodes) this.#around[node].push(this.tetCount);
    return this.#tets.push(nodes) - 1;
  }

  #checkNode(node: number): number {
    checkIndex("The call", "node", node, this.nodeCount);
    return node;
  }

  #checkTet(tet: number): number {
    checkIndex("The call", "tet", tet, this.tetCount);
    return tet;
  }

  /** Some tet that has all of these `count` nodes, or -1. */
  #findHolder(nodes: readonly number[], count: number): number {
    for (const node of nodes) this.#checkNode(node);
    if (nodes.length !== count || new Set(nodes).size !== count) {
      throw new RangeError(`${count} different nodes are needed, got ${nodes.join(", ")}.`);
    }
    return this.#around[nodes[0]].find((tet) => nodes.every((node) => this.#tets[tet].includes(node))) ?? -1;
  }

  #sideKey(nodes: readonly number[], count: number, name: string): string {
    if (this.#findHolder(nodes, count) < 0) throw new RangeError(`No tet has the ${name} ${nodes.join(", ")}.`);
    return keyOf(nodes);
  }

  /** Visits those faces and edges of a tet that may carry values. */
  #forSides(nodes: Tet, visit: (table: AttributeTable, side: number[]) => void): void {
    for (const [table, corners, size] of [
      [this.#faceTable, TET.faces, 3],
      [this.#edgeTable, TET.edges, 2],
    ] as const) {
      if (table.isEmpty) continue;
      const sides = corners.map((corner) => nodes[corner]);
      for (let at = 0; at < sides.length; at += size) visit(table, sides.slice(at, at + size));
    }
  }
}
