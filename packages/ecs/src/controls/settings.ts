import { FRICTION_RULES, type FrictionRule, wake } from "@pliant/contact";
import { checkFlag, checkGroups, checkNumber } from "../checks.ts";
import type { Entity } from "../components.ts";
import { bodyOf, engineOf } from "../engine.ts";
import type { SoftWorld } from "../world.ts";

/** What may be changed at any time, with `setBodySettings`. */
export interface BodySettings {
  /** Coulomb's coefficient. Default: 0.5. */
  readonly friction?: number;
  /** How it combines with another collider's. Of two rules, the later in Rapier's order wins. Default: "average". */
  readonly frictionRule?: FrictionRule;
  /** `membership << 16 | filter`, as in Rapier. Default: all groups in both. */
  readonly groups?: number;
  /** Whether the body's surface collides with itself. Default: false. */
  readonly selfCollision?: boolean;
  /** Whether the body stops being solved after half a second at rest. Default: true. */
  readonly canSleep?: boolean;
  /** Multiplies the world's gravity. Default: 1. */
  readonly gravityScale?: number;
  /** Air drag in 1/s: the body slows by this times its velocity, and falls at no more than gravity / drag. Default: 0. */
  readonly drag?: number;
  /** A body that is not enabled stands still, touches nothing and keeps its state. Default: true. */
  readonly enabled?: boolean;
}

export function checkSettings(settings: BodySettings): void {
  const { friction, frictionRule, groups, gravityScale, drag } = settings;
  for (const name of ["selfCollision", "canSleep", "enabled"] as const) checkFlag(settings[name], name);
  checkNumber(friction, "friction");
  checkGroups(groups);
  checkNumber(gravityScale, "gravityScale", "any");
  checkNumber(drag, "drag");
  if (frictionRule !== undefined && !FRICTION_RULES.includes(frictionRule)) {
    throw new RangeError(`frictionRule must be one of ${FRICTION_RULES.join(", ")}, got ${frictionRule}.`);
  }
}

/** Changes the settings that are given, leaves the others, and wakes the body. */
export function setBodySettings(world: SoftWorld, body: Entity, settings: BodySettings): void {
  const state = bodyOf(world, body);
  const { collider } = state;
  checkSettings(settings);
  const { enabled = collider.enabled, groups = collider.groups } = settings;
  if (enabled !== collider.enabled) engineOf(world).solver.separate(collider);
  collider.placed ||= groups >>> 0 !== collider.groups;
  collider.enabled = enabled;
  collider.groups = groups >>> 0;
  collider.friction = settings.friction ?? collider.friction;
  collider.frictionRule = settings.frictionRule ?? collider.frictionRule;
  collider.selfCollision = settings.selfCollision ?? collider.selfCollision;
  collider.canSleep = settings.canSleep ?? collider.canSleep;
  state.gravityScale = settings.gravityScale ?? state.gravityScale;
  state.drag = settings.drag ?? state.drag;
  wake(collider);
}

/** All of a body's present settings, defaults included. */
export function getBodySettings(world: SoftWorld, body: Entity): Required<BodySettings> {
  const { collider, gravityScale, drag } = bodyOf(world, body);
  const { friction, frictionRule, groups, selfCollision, canSleep, enabled } = collider;
  return { friction, frictionRule, groups, selfCollision, canSleep, gravityScale, drag, enabled };
}
