import * as runs from "./runs.ts";

Object.assign(window, { runs });
