import { type Bench, createBench } from "../run/bench.ts";
import type { Framing, Subject } from "../run/subject.ts";
import { attachments } from "./attachments.ts";
import { beam } from "./beam.ts";
import { character } from "./character.ts";
import { jelly } from "./jelly.ts";
import { modes } from "./modes.ts";
import { pile } from "./pile.ts";
import { selfCollision } from "./self-collision.ts";
import { sideBySide } from "./side-by-side.ts";

const SOURCES = import.meta.glob<string>(["./*.ts", "!./gallery.ts"], {
  query: "?raw",
  import: "default",
  eager: true,
});

interface Entry extends Pick<Subject, "title" | "about" | "dependsOnMaterial"> {
  /** The name of its file. */
  readonly id: string;
  readonly setUp: (bench: Bench) => Promise<void>;
  readonly framing: Framing;
}

const ENTRIES: readonly Entry[] = [
  {
    id: "jelly",
    setUp: jelly,
    title: "Jelly",
    about: "A detailed mesh rides on a coarse one. Grab it and pull.",
    framing: { center: [0, 0.45, 0], width: 1.85, height: 1.75 },
  },
  {
    id: "side-by-side",
    setUp: sideBySide,
    title: "Materials",
    about: "The same 130 kg plate lands on four materials, from 30 kPa to 10 MPa.",
    framing: { center: [0, 0.3, 0], width: 3.2, height: 1.3, angles: [0.12, 0.2] },
  },
  {
    id: "beam",
    setUp: beam,
    title: "Beam",
    about: "The dots are beam theory. Coarse tets are too stiff, so raise the resolution to close the gap.",
    framing: { center: [0.52, 0.5, 0], width: 1.75, height: 1.3, angles: [0.15, 0.12] },
  },
  {
    id: "pile",
    setUp: pile,
    title: "Pile",
    about: "Twelve soft bodies press on each other and on a rigid pen.",
    framing: { center: [0, 0.35, 0], width: 2.4, height: 2.1, angles: [0.55, 0.45] },
  },
  {
    id: "self-collision",
    setUp: selfCollision,
    title: "Self-collision",
    about: "One coil lands on its own turns. The other passes through them.",
    framing: { center: [0, 0.42, 0], width: 2.3, height: 1.6, angles: [0.1, 0.3] },
  },
  {
    id: "attachments",
    setUp: attachments,
    title: "Attachments",
    about: "A moving node holds the octopus, and the octopus holds a rigid ball.",
    framing: { center: [0, 0.9, 0], width: 2.5, height: 2.05, angles: [0.25, 0.18] },
  },
  {
    id: "character",
    setUp: character,
    title: "Character",
    about: "A skeleton leads the head, the back and the feet. The rest jiggles.",
    framing: { center: [0, 0.76, 0], width: 2.2, height: 2.05, angles: [0.3, 0.15] },
  },
  {
    id: "modes",
    setUp: modes,
    title: "Vibration modes",
    about: "The five lowest modes of a clamped blade, slowed and magnified.",
    framing: { center: [0, 0.42, 0], width: 3.1, height: 1.95, angles: [0.4, 0.22] },
    dependsOnMaterial: true,
  },
];

export const EXAMPLES: readonly Subject[] = ENTRIES.map(({ setUp, framing, ...entry }) => ({
  ...entry,
  source: { name: `${entry.id}.ts`, text: SOURCES[`./${entry.id}.ts`] },
  async build(request) {
    const bench = await createBench(request);
    await setUp(bench);
    return { world: bench.world, labels: bench.labels, framing, floor: 0 };
  },
}));
