// The build puts the first sample of docs/babylon.md in front of this, which hands its results to the test.
import { entityOfNode, getClock } from "@pliant/babylon";
import { getVolume, step } from "@pliant/ecs";

window.quickStart = {
  scene,
  world,
  model,
  body: entityOfNode(world, model),
  ImportMeshAsync,
  getClock,
  getVolume,
  step,
};
