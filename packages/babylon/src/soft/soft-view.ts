import { Matrix } from "@babylonjs/core/Maths/math.vector.js";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { Entity } from "@pliant/ecs";
import { type SurfaceBinding, SurfaceDeformer } from "@pliant/mesh-coupling";
import { removeEntity } from "bitecs";
import type { Follower, Stage } from "../frame/stage.ts";
import { DrawnPart } from "../surface/drawn-part.ts";
import type { Model } from "../surface/read-model.ts";
import { boundsOf, transformVertices, type Vertices, vertexRange } from "../surface/vertices.ts";
import { isInvertible, setWorldMatrix } from "../transforms/world-matrix.ts";
import { type ShownBody, shownBodyOf } from "./shown-body.ts";

const matrix = new Matrix();
const bounds: number[] = [];

/** A model that a soft body draws. Its root is carried along rigidly, and its vertices make up the rest. */
export class SoftView implements Follower {
  readonly entity: Entity;
  readonly root: TransformNode;
  /** In the space of the body's rest shape. */
  readonly model: Model;
  /** The root's matrix in that space. */
  readonly rootAtRest: Matrix;
  readonly binding: SurfaceBinding;
  readonly body: ShownBody;
  /** The parts whose meshes are alive, each with its share of the deformer's output. */
  readonly parts = new Map<DrawnPart, Vertices>();
  /** The holds on the model's own nodes and bones. While there are any, the root leads the body. */
  leaders = 0;
  readonly #deformer: SurfaceDeformer;
  #version = -1;
  #disposed = false;

  constructor(
    stage: Stage,
    entity: Entity,
    root: TransformNode,
    rootAtRest: Matrix,
    model: Model,
    binding: SurfaceBinding,
  ) {
    this.entity = entity;
    this.root = root;
    this.model = model;
    this.rootAtRest = rootAtRest;
    this.binding = binding;
    this.#deformer = new SurfaceDeformer(binding);
    this.body = shownBodyOf(stage, entity);
    for (const part of model.parts.filter(({ mesh }) => !mesh.isDisposed())) {
      const drawn = new DrawnPart(part);
      this.parts.set(drawn, vertexRange(this.#deformer, part.start, part.vertices.positions.length / 3));
      drawn.mesh.onDisposeObservable.add(() => {
        this.parts.delete(drawn);
        if (this.parts.size === 0 && !this.#disposed) removeEntity(stage.world, entity);
      });
    }
  }

  place(): void {
    if (this.leaders === 0) setWorldMatrix(this.root, this.rootAtRest.multiplyToRef(this.body.motion, matrix));
  }

  draw(): void {
    let moved = this.#version !== this.body.version;
    for (const part of this.parts.keys()) {
      const world = part.mesh.computeWorldMatrix(true);
      moved ||= !world.equals(part.matrix);
      part.matrix.copyFrom(world);
    }
    if (!moved) return;
    this.#version = this.body.version;
    // The kernel writes in the space of the first part, which most others share.
    let first: Matrix | undefined;
    for (const [part, deformed] of this.parts) {
      if (!isInvertible(part.matrix)) continue;
      part.matrix.invertToRef(matrix);
      if (!first) this.#deformer.update(this.body.nodes, this.body.nodes, 1, matrix.m);
      first ??= part.matrix;
      const { vertices } = part;
      if (part.matrix.equals(first)) {
        vertices.positions.set(deformed.positions);
        vertices.normals?.set(deformed.normals ?? []);
        vertices.tangents?.set(deformed.tangents ?? []);
      } else transformVertices(deformed, first.multiplyToRef(matrix, matrix), vertices);
      part.upload(this.model.parts.length === 1 ? this.#deformer.bounds : boundsOf(vertices.positions, bounds));
    }
  }

  dispose(): void {
    this.#disposed = true;
    this.#deformer.dispose();
  }
}
