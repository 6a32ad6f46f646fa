import type { Node } from "@babylonjs/core/node.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { disposeWorld, type Entity, type Plugin, type SoftWorld, step } from "@pliant/ecs";
import { observe, onRemove } from "bitecs";
import { RestCache } from "../soft/rest-cache.ts";
import { type Clock, type ClockOptions, FixedClock } from "./clock.ts";
import { dismiss, type Stage, stageOf, stages } from "./stage.ts";

function frameSeconds({ scene, clock }: Stage): number {
  const engine = scene.getEngine();
  // Outside a render loop the engine measures no time, so each call of `scene.render` is one step.
  return scene.useConstantAnimationDeltaTime || engine.frameId === 0 ? clock.timeStep : engine.getDeltaTime() / 1000;
}

function joinFrameLoop(stage: Stage): void {
  const { world, scene, clock, followers } = stage;
  const { signal } = stage.life;
  const stepOnce = (): boolean => {
    step(world, clock.timeStep);
    return !signal.aborted;
  };
  const drawing = scene.onBeforeRenderObservable.add(() => {
    for (const follower of followers) follower.place?.(clock.blend);
    for (const follower of followers) follower.draw?.(clock.blend);
  });
  let frame = -1;
  const stepping = scene.onAfterAnimationsObservable.add(() => {
    // In lockstep, Babylon animates several times a frame.
    if (frame === scene.getFrameId()) return;
    frame = scene.getFrameId();
    // Drawing comes last, so that it sees what the user's observers move.
    scene.onBeforeRenderObservable.makeObserverBottomPriority(drawing);
    for (const follower of followers) follower.beginFrame?.();
    clock.advance(frameSeconds(stage), stepOnce);
    for (const follower of followers) follower.place?.(clock.blend);
  });
  const ending = scene.onDisposeObservable.add(() => disposeWorld(world));
  signal.addEventListener("abort", () => {
    for (const observer of [drawing, stepping, ending]) observer.remove(true);
  });
}

function watchRemovals(stage: Stage): void {
  const { SoftBody, Pose, Attachment } = stage.world.components;
  const dismissAll = (entity: Entity): void => {
    for (const follower of stage.followers) if (follower.entity === entity) dismiss(stage, follower);
  };
  for (const component of [SoftBody, Pose, Attachment])
    stage.life.signal.addEventListener("abort", observe(stage.world, onRemove(component), dismissAll));
}

/**
 * Steps the world from the scene's frames at a fixed rate, and draws it between its last two steps. Disposing of the
 * scene disposes of the world. It may also join a running world, through `addPlugin`.
 */
export function babylonPlugin(scene: Scene, options: ClockOptions = {}): Plugin {
  if (!scene?.onBeforeRenderObservable || scene.isDisposed)
    throw new TypeError("babylonPlugin takes a live Babylon scene: babylonPlugin(new Scene(engine)).");
  const clock = new FixedClock(options);
  const followers: Stage["followers"] = new Set();
  let used = false;
  return {
    name: "babylon",
    setup(world) {
      if (used) throw new Error("This Babylon plugin has been in a world already. Make a plugin for each.");
      used = true;
      const life = new AbortController();
      const rests = new RestCache();
      const stage: Stage = { world, scene, clock, followers, life, rests, entities: new Map(), shown: new Map() };
      stages.set(world, stage);
      watchRemovals(stage);
      joinFrameLoop(stage);
    },
    systems: {
      input() {
        for (const follower of followers) follower.input?.(clock.share);
      },
      solve(_, dt) {
        for (const follower of followers) follower.beforeStep?.(dt);
      },
      output(_, dt) {
        clock.count(dt);
        for (const follower of followers) follower.afterStep?.(dt);
      },
    },
    dispose(world) {
      const stage = stageOf(world);
      stages.delete(world);
      stage.life.abort(new Error("The world was disposed of."));
      for (const follower of followers) dismiss(stage, follower);
    },
  };
}

/** Pauses, slows and measures the stepping. */
export function getClock(world: SoftWorld): Clock {
  return stageOf(world).clock;
}

/** The entity that a node, such as a picked mesh, is part of. */
export function entityOfNode(world: SoftWorld, node: Node | null): Entity | undefined {
  const { entities } = stageOf(world);
  for (let at = node; at; at = at.parent) if (entities.has(at)) return entities.get(at);
  return undefined;
}
