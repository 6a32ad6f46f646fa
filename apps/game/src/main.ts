// The page's entry. It is small, so that it can say what is wrong even if the rest cannot load.
import { element, showFailure } from "./ui/screens.ts";

try {
  if (typeof WebAssembly === "undefined") {
    throw new Error("This browser has no WebAssembly, which the physics needs. Turn it on, or try another browser.");
  }
  if (!document.createElement("canvas").getContext("webgl2")) {
    throw new Error("This browser has no WebGL 2. Turn on hardware acceleration, or try another browser.");
  }
  const { start } = await import("./start.ts");
  start(element("stage") as HTMLCanvasElement);
} catch (error) {
  showFailure(error);
}
