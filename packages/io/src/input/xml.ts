import { parseXml, type XmlElement } from "@rgrove/parse-xml";
import { limits } from "./limits.ts";
import { messageOf, type Place, ReadError } from "./read-error.ts";
import { Scanner, type Syntax } from "./scanner.ts";
import { checkFileSize, decodeText, lineAt, type Source } from "./source.ts";

export type { XmlElement };

/** A parsed document. Offsets in `source` count characters, as an element's `start` does. */
export interface Xml {
  readonly root: XmlElement;
  readonly source: Source;
}

/** The parser recurses and builds a tree, so depth and size are checked ahead of it. */
function checkSize(text: string, place: (offset: number) => Place): void {
  for (let at = text.indexOf("<"), depth = 0, count = 0; at >= 0; at = text.indexOf("<", at + 1)) {
    const end = text.indexOf(text.startsWith("<!--", at) ? "-->" : ">", at);
    if (end < 0) return;
    if (text[at + 1] === "/") depth--;
    else if (text[at + 1] !== "!" && text[at + 1] !== "?" && text[end - 1] !== "/") depth++;
    if (depth > limits.nesting)
      throw new ReadError(place(at), `elements nest deeper than the limit of ${limits.nesting}.`);
    if (text[at + 1] !== "/" && ++count > limits.markupItems) {
      throw new ReadError(place(at), `there are more elements than the limit of ${limits.markupItems}.`);
    }
    at = end;
  }
}

/** Parses XML, whose entities are never fetched or expanded. `closing` completes a text that was cut on purpose. */
export function readXml({ name, bytes }: Source, closing = ""): Xml {
  checkFileSize(name, bytes.length, limits.markupBytes);
  const whole = decodeText(bytes) + closing;
  const text = whole.trimStart();
  const place = (offset: number): Place => {
    const before = new TextEncoder().encode(`${whole.slice(0, whole.length - text.length + offset)} `);
    return { file: name, line: lineAt(before, before.length) };
  };
  checkSize(text, place);
  try {
    const { root } = parseXml(text.endsWith("\x1a") ? text.slice(0, -1) : text, { includeOffsets: true });
    if (!root) throw new Error("Root element is missing");
    return { root, source: { name, bytes, place } };
  } catch (error) {
    const problem = messageOf(error)
      .split(/ \(line \d|\n/, 1)[0]
      .slice(0, 200);
    throw new ReadError(place((error as { pos?: number }).pos ?? 0), `expected well-formed XML. ${problem}.`);
  }
}

export function failAt({ source }: Xml, element: XmlElement, problem: string): never {
  throw new ReadError(source.place(element.start), problem);
}

/** Names match in any letter case. */
export function childrenOf(parent: XmlElement | undefined, name: string): XmlElement[] {
  const wanted = name.toLowerCase();
  return (parent?.children ?? []).filter(
    (child): child is XmlElement => child.type === "element" && (child as XmlElement).name.toLowerCase() === wanted,
  );
}

export function attributeOf({ attributes }: XmlElement, name: string): string | undefined {
  return attributes[name] ?? Object.entries(attributes).find(([key]) => key.toLowerCase() === name.toLowerCase())?.[1];
}

export function indexAttribute(xml: Xml, element: XmlElement, name: string): number {
  const value = attributeOf(element, name) ?? "";
  if (/^\s*\d{1,15}\s*$/.test(value)) return Number(value);
  return failAt(xml, element, `expected <${element.name}> to have a whole number as its "${name}".`);
}

/** The text directly in an element, without that of its children. */
export function ownText(element: XmlElement): string {
  return element.children.map((child) => (child.type === "text" && "text" in child ? child.text : "")).join("");
}

/** Scans text from within an element. Errors count lines from that element's. */
export function scanText({ source }: Xml, element: XmlElement, text: string, syntax?: Syntax): Scanner {
  const bytes = new TextEncoder().encode(text);
  const place = (offset: number): Place => {
    const { file, line = 1 } = source.place(element.start);
    return { file, line: line + lineAt(bytes, offset) - 1 };
  };
  return new Scanner({ name: source.name, bytes, place }, syntax);
}
