import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { marked } from "marked";

/**
 * The targets of a page's links and images, and the anchors that GitHub gives its headings.
 * @param {string} path
 */
function outline(path) {
  const found = { targets: /** @type {string[]} */ ([]), anchors: new Set() };
  marked.walkTokens(marked.lexer(readFileSync(path, "utf8")), (token) => {
    if (token.type === "link" || token.type === "image") found.targets.push(token.href);
    if (token.type !== "heading") return;
    const words = token.text.toLowerCase().replace(/[^\p{L}\p{N}_ -]/gu, "");
    found.anchors.add(words.replaceAll(" ", "-"));
  });
  return found;
}

/**
 * The relative links of a page that lead to no file, or to no heading.
 * @param {string} path
 */
export function brokenLinks(path) {
  return outline(path).targets.filter((target) => {
    if (/^\w+:/.test(target)) return false;
    const [file, anchor] = decodeURI(target).split("#");
    const linked = file ? join(dirname(path), file) : path;
    return !existsSync(linked) || (anchor && linked.endsWith(".md") && !outline(linked).anchors.has(anchor));
  });
}
