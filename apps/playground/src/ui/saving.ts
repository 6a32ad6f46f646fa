import { entityOfNode } from "@pliant/babylon";
import type { Player } from "../run/player.ts";
import { append, element, fillSelect } from "./elements.ts";
import { showError } from "./status.ts";

const FORMATS = [
  ["pliant", "Prepared body"],
  ["veg", ".veg"],
  ["msh", ".msh"],
  ["vtu", ".vtu"],
] as const;

function download(name: string, contents: BlobPart): void {
  const href = URL.createObjectURL(new Blob([contents]));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export function wireSaving(player: Player): void {
  const select = element("body", HTMLSelectElement);
  player.onStart.add(({ scene, world, bodies, subject }) => {
    const nameOf = (body: number): string => {
      const name = scene.rootNodes.find((node) => entityOfNode(world, node) === body)?.name;
      return name && name !== "__root__" ? name : subject.title.replace(/\.\w+$/, "");
    };
    const names = bodies.map(nameOf);
    const distinct = (name: string, i: number): string =>
      names.indexOf(name) === names.lastIndexOf(name) ? name : `${name} ${i + 1}`;
    fillSelect(
      "body",
      bodies.map((body, i) => [`${body}`, distinct(names[i], i)]),
    );
  });
  for (const [format, text] of FORMATS) {
    append(element("formats"), "button", text).onclick = () =>
      import("../files/save-body.ts")
        .then(({ saveBody }) => {
          const { run } = player;
          if (run)
            download(`${select.selectedOptions[0].text}.${format}`, saveBody(run.world, Number(select.value), format));
        })
        .catch(showError);
  }
}
