import highlighter from "highlight.js/lib/core";
import typescript from "highlight.js/lib/languages/typescript";
import type { Subject } from "../run/subject.ts";
import { append, element } from "./elements.ts";

/** Of a longer file, only this many characters are shown. */
const LONGEST = 20_000;

function showCode(id: string, text: string): void {
  // The highlighter escapes the text.
  element(id).innerHTML = highlighter.highlight(text.slice(0, LONGEST).trim(), { language: "typescript" }).value;
}

export function showSubject({ id, title, about, source }: Subject): void {
  element("title").textContent = title;
  element("about").textContent = about;
  element("source-name").textContent = source.name;
  const [imports] = /^(import [^;]*;\s*)*/.exec(source.text) ?? [""];
  showCode("import-lines", imports);
  showCode("code", source.text.slice(imports.length));
  for (const link of element("gallery").querySelectorAll("a")) {
    link.ariaCurrent = link.hash === `#${id}` ? "page" : null;
    if (link.ariaCurrent) element("gallery").scrollTo({ left: link.offsetLeft - element("gallery").offsetLeft - 60 });
  }
  // Without this, the link to the last example would do nothing after a drop.
  if (!id) history.replaceState(null, "", "#dropped");
}

/** Lists the examples, and opens the one that the page's address names, or else the first. */
export function wireGallery(examples: readonly Subject[], open: (example: Subject) => void): void {
  highlighter.registerLanguage("typescript", typescript);
  for (const { id, title } of examples) append(element("gallery"), "a", title).href = `#${id}`;
  const openNamed = (): void => open(examples.find(({ id }) => location.hash === `#${id}`) ?? examples[0]);
  addEventListener("hashchange", openNamed);
  openNamed();
}
