import { CreatePickingRay, type Ray } from "@babylonjs/core/Culling/ray.core.js";
import { PointerEventTypes, type PointerInfoPre } from "@babylonjs/core/Events/pointerEvents.js";
import { Plane } from "@babylonjs/core/Maths/math.plane.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { drag, type Entity, type GrabOptions, grab, raycast, release, type SoftWorld } from "@pliant/ecs";
import { dismiss, type Follower, stageOf } from "./frame/stage.ts";

export interface DraggingOptions extends GrabOptions {
  /** Says which bodies may be dragged. Default: all. */
  readonly filter?: (body: Entity) => boolean;
}

export interface Dragging {
  /** Lets go of all that is held, and turns dragging off. */
  dispose(): void;
}

/** One pointer's hold on a body. */
interface Grip {
  readonly hand: Entity;
  /** Through the grabbed point, and square to the ray that found it. */
  readonly plane: Plane;
}

/**
 * Lets the mouse's main button, or any number of fingers, drag soft bodies. Cameras do not see a pointer while it
 * drags.
 */
export function enableDragging(world: SoftWorld, options: DraggingOptions = {}): Dragging {
  const stage = stageOf(world);
  const { scene } = stage;
  const { filter, ...grabbing } = options;
  const grips = new Map<number, Grip>();

  const rayOf = ({ ray, localPosition }: PointerInfoPre): Ray =>
    ray ?? CreatePickingRay(scene, localPosition.x, localPosition.y, null, scene.cameraToUseForPointers);
  const take = (pointer: number, { origin, direction }: Ray): void => {
    const hit = raycast(world, origin.asArray(), direction.asArray(), { filter });
    if (!hit) return;
    const hand = grab(world, hit.body, hit.point, grabbing);
    grips.set(pointer, { hand, plane: Plane.FromPositionAndNormal(Vector3.FromArray(hit.point), direction) });
    // The hand also ends when its body is removed.
    stage.followers.add({ entity: hand, dispose: () => grips.delete(pointer) });
  };
  const move = ({ hand, plane }: Grip, ray: Ray): void => {
    const distance = ray.intersectsPlane(plane);
    if (distance !== null) drag(world, hand, ray.origin.add(ray.direction.scale(distance)).asArray());
  };

  const observer = scene.onPrePointerObservable.add((info) => {
    const { pointerId = 0, button } = info.event as PointerEvent;
    const grip = grips.get(pointerId);
    if (info.type === PointerEventTypes.POINTERDOWN && !grip && !button) take(pointerId, rayOf(info));
    else if (info.type === PointerEventTypes.POINTERMOVE && grip) move(grip, rayOf(info));
    else if (info.type === PointerEventTypes.POINTERUP && grip) release(world, grip.hand);
    if (grips.has(pointerId) && info.type !== PointerEventTypes.POINTERWHEEL) info.skipOnPointerObservable = true;
  });
  const dragging: Follower = {
    dispose() {
      observer.remove(true);
      for (const { hand } of [...grips.values()]) release(world, hand);
    },
  };
  stage.followers.add(dragging);
  return { dispose: () => dismiss(stage, dragging) };
}
