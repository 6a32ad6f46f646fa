import type { TetMesh } from "@pliant/core-mesh";
import { parseNumber } from "../input/parse-number.ts";
import { quote } from "../input/read-error.ts";
import { type FileData, textSource } from "../input/source.ts";
import { attributeOf, childrenOf, failAt, indexAttribute, readXml, type Xml, type XmlElement } from "../input/xml.ts";
import { allSetNotes, labelElements, labelNotes, requireTets, xmlComment } from "../output/labels.ts";
import { formatItem, rows } from "../output/rows.ts";
import { MeshDraft } from "../volume/draft.ts";
import { finishVolume, type VolumeFile, type VolumeOptions } from "../volume/finish.ts";
import { groupsByLabel } from "../volume/groups.ts";

const CORNER_NAMES = ["i", "j", "k", "m"];

function readCoordinates(xml: Xml, point: XmlElement): number[] {
  const text = attributeOf(point, "coord") ?? "";
  const words = text.split(/[\s,[\]()]+/, 6).filter(Boolean);
  const values = words
    .map((word) => new TextEncoder().encode(word))
    .map((bytes) => parseNumber(bytes, 0, bytes.length));
  if (values.length === 3 && values.every(Number.isFinite)) return values;
  return failAt(xml, point, `expected coord="[x,y,z]", found ${quote(text)}.`);
}

/** Reads OpenTissue's `<T4MESH>` XML. */
export function readOpenTissue(data: FileData, options: VolumeOptions = {}): VolumeFile {
  const source = textSource(data, options.name ?? "The OpenTissue file");
  const xml = readXml(source);
  const root = xml.root.name.toUpperCase() === "T4MESH" ? xml.root : childrenOf(xml.root, "T4MESH").at(0);
  if (!root) return failAt(xml, xml.root, `expected <T4MESH>, found ${quote(xml.root.name)}.`);
  const points = childrenOf(root, "POINT");
  const declared = attributeOf(root, "nodes") === undefined ? points.length : indexAttribute(xml, root, "nodes");
  if (declared !== points.length) failAt(xml, root, `expected ${declared} <POINT> elements, found ${points.length}.`);

  const ordered = new Array<XmlElement>(points.length);
  for (const point of points) {
    const index = indexAttribute(xml, point, "idx");
    if (index >= points.length) failAt(xml, point, `expected an idx from 0 to ${points.length - 1}, found ${index}.`);
    if (ordered[index]) failAt(xml, point, `node ${index} is defined twice.`);
    ordered[index] = point;
  }
  const draft = new MeshDraft(xml.source);
  for (const point of ordered) {
    const [x, y, z] = readCoordinates(xml, point);
    draft.addNode(x, y, z, point.start);
  }
  const tets = childrenOf(root, "TETRAHEDRON");
  for (const tet of tets) {
    draft.addCell(
      ["tet", 4],
      CORNER_NAMES.map((name) => indexAttribute(xml, tet, name)),
      tet.start,
    );
  }
  const hasRegions = tets.length > 0 && attributeOf(tets[0], "region") !== undefined;
  const regions = hasRegions
    ? groupsByLabel(
        draft,
        tets.map((tet) => indexAttribute(xml, tet, "region")),
      )
    : [];
  return finishVolume(draft, { regions, notes: source }, options);
}

/** Writes OpenTissue's `<T4MESH>` XML. Regions go in an attribute of each tet, which OpenTissue passes over. */
export function writeOpenTissue(mesh: TetMesh): string {
  requireTets(mesh, "OpenTissue's XML");
  const { numbers, labels } = labelElements(mesh);
  const hasRegions = labels.some(({ region }) => region);
  const tet = (element: number): string => {
    const corners = CORNER_NAMES.map((name, i) => `${name}="${mesh.elements[4 * element + i]}"`).join(" ");
    return `  <TETRAHEDRON ${corners}${hasRegions ? ` region="${numbers[element]}"` : ""}/>`;
  };
  const point = (node: number): string =>
    `  <POINT idx="${node}" coord="[${formatItem(mesh.positions, 3, node).replaceAll(" ", ",")}]"/>`;
  return [
    `<T4MESH nodes="${mesh.nodeCount}">\n`,
    rows(mesh.elementCount, tet),
    rows(mesh.nodeCount, point),
    "</T4MESH>\n",
    xmlComment([...(hasRegions ? labelNotes(labels) : []), ...allSetNotes(mesh)]),
  ].join("");
}
