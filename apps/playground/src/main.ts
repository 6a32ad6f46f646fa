import { Engine } from "@babylonjs/core/Engines/engine.js";
import RAPIER from "@dimforge/rapier3d-compat";
import { createSoftWorld, disposeWorld } from "@pliant/ecs";
import { EXAMPLES } from "./examples/gallery.ts";
import { openFiles } from "./files/open-files.ts";
import { Player } from "./run/player.ts";
import { wireControls } from "./ui/controls.ts";
import { wireDrop } from "./ui/drop.ts";
import { element } from "./ui/elements.ts";
import { showSubject, wireGallery } from "./ui/gallery.ts";
import { wireLabels } from "./ui/labels.ts";
import { wireReadings } from "./ui/readings.ts";
import { wireSaving } from "./ui/saving.ts";
import { showError, showProgress, wireMessages } from "./ui/status.ts";
import { wireViews } from "./ui/views.ts";

function createEngine(canvas: HTMLCanvasElement): Engine {
  if (!Engine.IsSupported)
    throw new Error(
      "The playground needs WebGL, which this browser lacks or has turned off. Turn on hardware acceleration, or try another browser.",
    );
  const engine = new Engine(canvas, true, { limitDeviceRatio: 2 }, true);
  new ResizeObserver(() => engine.resize()).observe(canvas);
  return engine;
}

async function start(): Promise<void> {
  // A world names what it lacks, such as SIMD, more clearly than Rapier does.
  disposeWorld(await createSoftWorld());
  const player = new Player(createEngine(element("canvas", HTMLCanvasElement)));
  await RAPIER.init();
  // For the console and for scripts: `playground.run` holds the scene and the world that are playing.
  Object.assign(window, { playground: player });

  player.onProgress.add(showProgress);
  player.onStart.add(({ subject }) => showSubject(subject));
  wireMessages(player);
  wireControls(player);
  wireViews(player);
  wireLabels(player);
  wireReadings(player);
  wireSaving(player);
  wireDrop((files) => player.open(() => openFiles(files)));
  wireGallery(EXAMPLES, (example) => player.open(() => example));
}

start().catch((error) => {
  showProgress(undefined);
  showError(error);
});
