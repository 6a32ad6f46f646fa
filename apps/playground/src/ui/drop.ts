import { element } from "./elements.ts";

/** Takes files that are dropped anywhere on the page, or chosen with the button. */
export function wireDrop(open: (files: File[]) => void): void {
  const input = element("files", HTMLInputElement);
  const take = (list: FileList | null | undefined): void => {
    if (list?.length) open([...list]);
  };
  element("open").onclick = () => input.click();
  input.onchange = () => {
    take(input.files);
    // The same files may then be chosen again.
    input.value = "";
  };
  addEventListener("dragover", (event) => {
    event.preventDefault();
    document.body.classList.toggle("dropping", event.dataTransfer?.types.includes("Files"));
  });
  addEventListener("dragleave", ({ relatedTarget }) => relatedTarget ?? document.body.classList.remove("dropping"));
  addEventListener("drop", (event) => {
    event.preventDefault();
    document.body.classList.remove("dropping");
    take(event.dataTransfer?.files);
  });
}
